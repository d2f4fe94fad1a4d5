package digest

import "context"

// semaphore has as many places as its capacity, and gives them out in turn.
type semaphore chan struct{}

// acquire takes a place, unless ctx ends first.
func (s semaphore) acquire(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	select {
	case s <- struct{}{}: // far cheaper than waiting on two channels
		return nil
	default:
	}
	select {
	case s <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (s semaphore) release() { <-s }
