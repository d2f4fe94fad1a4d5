// Package debuglog carries the logger of --debug in a context, so that each layer can say what it did and why.
package debuglog

import (
	"context"
	"log/slog"
)

type key struct{}

var discard = slog.New(slog.DiscardHandler)

// With returns a context that carries log. A nil log leaves the context as it is.
func With(ctx context.Context, log *slog.Logger) context.Context {
	if log == nil {
		return ctx
	}
	return context.WithValue(ctx, key{}, log)
}

// From returns the context's logger, or one that discards everything.
func From(ctx context.Context) *slog.Logger {
	if log, found := ctx.Value(key{}).(*slog.Logger); found {
		return log
	}
	return discard
}
