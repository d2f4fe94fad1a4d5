package ledger

import (
	"database/sql"
	"sync"
	"time"
)

// A batch is committed when it is this old or this large. A commit waits for the
// disk and rewrites much of the index of ids, so it must not come too often.
const (
	commitEvery = time.Second
	batchSize   = 8192
)

// change is what a run has learned of one object.
type change struct {
	object
	// marksOnly says that the stored facts are still true.
	marksOnly bool
	// displaced is the object that had the path before.
	displaced       *object
	events          []event
	checked, failed bool
}

// writer commits a run's changes in the background.
type writer struct {
	db  *sql.DB
	run int64
	now func() time.Time

	full, quit, done chan struct{}
	stopOnce         sync.Once
	// committing keeps the batches in order.
	committing sync.Mutex

	mu    sync.Mutex
	batch batch
	// waiting are the objects given out by Due and not yet recorded, oldest first.
	waiting []int64
	// loggedWaiting is the first of them as the ledger has it.
	loggedWaiting int64
	// err is the first failure. Nothing is written after it.
	err error
}

func startWriter(db *sql.DB, run int64, now func() time.Time) *writer {
	w := &writer{
		db: db, run: run, now: now,
		full: make(chan struct{}, 1), quit: make(chan struct{}), done: make(chan struct{}),
	}
	go w.loop()
	return w
}

func (w *writer) loop() {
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
		_ = w.flush() // the next call gives the error
	}
}

func (w *writer) add(c *change) error {
	w.mu.Lock()
	w.batch.add(c)
	if c.checked && len(w.waiting) > 0 {
		w.waiting = w.waiting[1:]
	}
	size, err := w.batch.size, w.err
	w.mu.Unlock()
	switch {
	case size >= 2*batchSize:
		return w.flush() // the disk is behind
	case size == batchSize:
		select {
		case w.full <- struct{}{}:
		default:
		}
	}
	return err
}

func (w *writer) await(number int64) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.waiting = append(w.waiting, number)
}

// flush returns when all that was added is committed.
func (w *writer) flush() error {
	w.committing.Lock()
	defer w.committing.Unlock()
	w.mu.Lock()
	b, err, waitingOn := w.batch, w.err, int64(0)
	if len(w.waiting) > 0 {
		waitingOn = w.waiting[0]
	}
	idle := b.size == 0 && waitingOn == w.loggedWaiting
	w.batch, w.loggedWaiting = batch{}, waitingOn
	w.mu.Unlock()
	if err != nil || idle {
		return err
	}
	err = transact(w.db, func(tx *sql.Tx) error {
		if err := b.write(tx); err != nil {
			return err
		}
		_, err := tx.Exec("UPDATE runs SET ended = ?, checked = checked + ?, failed = failed + ?, waiting_on = ? WHERE run = ?",
			w.now().Unix(), b.checked, b.failed, waitingOn, w.run)
		return err
	})
	w.mu.Lock()
	defer w.mu.Unlock()
	w.err = err
	return err
}

// stop commits the rest. Only the first call can fail.
func (w *writer) stop() (err error) {
	w.stopOnce.Do(func() {
		close(w.quit)
		<-w.done
		err = w.flush()
	})
	return err
}
