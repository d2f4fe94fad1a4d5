package walk

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
	"testing/synctest"

	"pgregory.net/rapid"
)

func TestOrderIsThatOfAPlainWalk(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		beneath := [][]int{nil}
		for node := 1; node < rapid.IntRange(1, 200).Draw(t, "nodes"); node++ {
			parent := rapid.IntRange(0, node-1).Draw(t, "parent")
			beneath[parent], beneath = append(beneath[parent], node), append(beneath, nil)
		}
		var want, got []int
		var plain func(int)
		plain = func(node int) {
			want = append(want, node)
			for _, child := range beneath[node] {
				plain(child)
			}
		}
		plain(0)
		weight := rapid.SampledFrom([]int{0, maxAhead / 3, 2 * maxAhead}).Draw(t, "weight")
		err := Walk[int, int]{
			Jobs: rapid.IntRange(1, 9).Draw(t, "jobs"),
			Visit: func(node int) (int, Children[int]) {
				for range node % 5 {
					runtime.Gosched()
				}
				return node, Of(beneath[node]...)
			},
			Weigh:   func(int) int { return weight },
			Deliver: func(node int) error { got = append(got, node); return nil },
		}.Run(t.Context(), Of(0))
		if err != nil || !slices.Equal(got, want) {
			t.Fatalf("got %v, %v, want %v", got, err, want)
		}
	})
}

func endless() Children[int] {
	next := -1
	return func() (int, bool) { next++; return next, true }
}

func TestWorkBehindASlowNodeIsBounded(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var visited atomic.Int64
		slow, enough := make(chan struct{}), errors.New("enough")
		go func() {
			synctest.Wait()
			if n := visited.Load(); n != maxAhead {
				t.Errorf("%d nodes were started, want %d", n, maxAhead)
			}
			close(slow)
		}()
		err := Walk[int, int]{
			Jobs: 4,
			Visit: func(node int) (int, Children[int]) {
				if visited.Add(1); node == 0 {
					<-slow
				}
				return node, nil
			},
			Weigh:   func(int) int { return 0 },
			Deliver: func(int) error { return enough },
		}.Run(t.Context(), endless())
		if !errors.Is(err, enough) {
			t.Errorf("got %v, want the error of Deliver", err)
		}
	})
}

func TestEndedContextStopsTheWalk(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	delivered := 0
	err := Walk[int, int]{
		Jobs:    4,
		Visit:   func(node int) (int, Children[int]) { return node, nil },
		Weigh:   func(int) int { return 0 },
		Deliver: func(int) error { delivered++; cancel(); return nil },
	}.Run(ctx, endless())
	if !errors.Is(err, context.Canceled) || delivered != 1 {
		t.Errorf("got %v after %d deliveries", err, delivered)
	}
}
