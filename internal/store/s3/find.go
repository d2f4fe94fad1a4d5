package s3

import (
	"context"
	"errors"
	"io/fs"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// find describes one path without listing its directory, which may be vast.
func (c *client) find(path string) (store.Info, error) {
	if !c.slashOnly.Load() {
		info, err := c.findByListing(path)
		if !errors.Is(err, errBadRequest) {
			return info, err
		}
		c.log.Debug("the server refused a prefix without a final slash, as a directory bucket does", "prefix", path)
		c.slashOnly.Store(true)
	}
	if holds, err := c.holdsKeys(path + "/"); holds || err != nil {
		return store.Info{Kind: store.Directory}, err
	}
	return c.findByGet(path)
}

// findByGet reads only the headers of the reply. It cannot describe a file in cold storage.
func (c *client) findByGet(key string) (store.Info, error) {
	var got reply
	err := c.retry(c.ctx, c.tuning.attempts, key, func(ctx context.Context) (err error) {
		got, err = (&source{client: c, key: key}).get(ctx, 0, 0)
		return err
	})
	if errors.Is(err, errNoSuchKey) {
		return store.Info{}, fs.ErrNotExist
	} else if err != nil {
		return store.Info{}, err
	}
	got.body.Close()
	if got.size < 0 {
		return store.Info{}, errWrongSize
	}
	return got.info(), nil
}

// findByListing lists the keys that start with path.
func (c *client) findByListing(path string) (store.Info, error) {
	directory := store.Info{Kind: store.Directory}
	asked := false
	for current, err := range c.pages(query{prefix: path, shallow: true}) {
		if err != nil {
			return store.Info{}, err
		}
		found, err := store.Info{}, fs.ErrNotExist
		for _, listed := range current.keys {
			switch listed.key {
			case path + "/":
				return directory, nil
			case path:
				found, err = listed.info(), nil
			}
		}
		// The directory may come after very many names that start alike.
		if current.next != nil && !asked {
			asked = true
			if holds, err := c.holdsKeys(path + "/"); holds || err != nil {
				return directory, err
			}
		}
		if err == nil {
			return found, nil
		}
	}
	return store.Info{}, fs.ErrNotExist
}

func (c *client) holdsKeys(prefix string) (bool, error) {
	for current, err := range c.pages(query{prefix: prefix, limit: 1}) {
		if err != nil || len(current.keys) > 0 {
			return err == nil, err
		}
	}
	return false, nil
}
