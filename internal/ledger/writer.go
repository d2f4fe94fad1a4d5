package ledger

import (
	"slices"
	"sync"
	"time"
)

// commitEvery is the longest that a change waits. A commit waits for the disk and rewrites much of the index of ids,
// so it must not come too often.
const commitEvery = time.Second

// Writer commits a run's changes in the background. It is safe for concurrent use.
type Writer struct {
	ledger *Ledger
	run    int64

	full, quit, done chan struct{}
	stopOnce         sync.Once
	// committing keeps the batches in order.
	committing sync.Mutex

	mu              sync.Mutex
	batch           Batch
	checked, failed int
	// waiting has the objects whose checks have begun and not ended, oldest first.
	// loggedWaiting is the first of them as the ledger has it.
	waiting       []int64
	loggedWaiting int64
	// err is the first failure. Nothing is written after it.
	err error
}

// StartWriter returns the writer of a run. The caller must stop it.
func (l *Ledger) StartWriter(run int64) *Writer {
	w := &Writer{
		ledger: l, run: run,
		full: make(chan struct{}, 1), quit: make(chan struct{}), done: make(chan struct{}),
	}
	go w.loop()
	return w
}

func (w *Writer) loop() {
	defer close(w.done)
	tick := time.NewTicker(commitEvery)
	defer tick.Stop()
	for {
		select {
		case <-w.quit:
			return
		case <-w.full:
			tick.Reset(commitEvery)
		case <-tick.C:
		}
		_ = w.Flush() // the next call gives the error
	}
}

// Change lets edit add to the next commit. All that one call adds is committed together.
func (w *Writer) Change(edit func(*Batch)) error {
	w.mu.Lock()
	wasFull := w.batch.IsFull()
	edit(&w.batch)
	isFull, overfull, err := w.batch.IsFull(), w.batch.size >= 2*fullSize, w.err
	w.mu.Unlock()
	switch {
	case overfull:
		return w.Flush() // the disk is behind
	case isFull && !wasFull:
		select {
		case w.full <- struct{}{}:
		default:
		}
	}
	return err
}

// BeginCheck notes that the run waits for an object.
func (w *Writer) BeginCheck(number int64) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.waiting = append(w.waiting, number)
}

// EndCheck counts a checked object. Checks end in the order in which they began.
func (w *Writer) EndCheck(number int64, failed bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.waiting = w.waiting[slices.Index(w.waiting, number)+1:]
	if w.checked++; failed {
		w.failed++
	}
}

// Flush returns when all changes so far are committed.
func (w *Writer) Flush() error {
	w.committing.Lock()
	defer w.committing.Unlock()
	w.mu.Lock()
	b, checked, failed, err, waitingOn := w.batch, w.checked, w.failed, w.err, int64(0)
	if len(w.waiting) > 0 {
		waitingOn = w.waiting[0]
	}
	idle := b.size == 0 && checked == 0 && waitingOn == w.loggedWaiting
	w.batch, w.checked, w.failed, w.loggedWaiting = Batch{}, 0, 0, waitingOn
	w.mu.Unlock()
	if err != nil || idle {
		return err
	}
	err = w.ledger.Transact(func(t Tables) error {
		if err := t.Write(&b); err != nil {
			return err
		}
		return t.exec(`UPDATE runs SET ended = ?, checked = checked + ?, failed = failed + ?, waiting_on = ?
			WHERE run = ?`, time.Now().Unix(), checked, failed, waitingOn, w.run)
	})
	w.mu.Lock()
	defer w.mu.Unlock()
	w.err = err
	return err
}

// Stop commits the rest. Only the first call can fail.
func (w *Writer) Stop() (err error) {
	w.stopOnce.Do(func() {
		close(w.quit)
		<-w.done
		err = w.Flush()
	})
	return err
}
