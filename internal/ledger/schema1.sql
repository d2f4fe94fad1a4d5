CREATE TABLE runs (
  run         INTEGER PRIMARY KEY,
  started     INTEGER NOT NULL,
  ended       INTEGER NOT NULL,
  result      TEXT    NOT NULL DEFAULT 'unfinished',
  tool        TEXT    NOT NULL,
  store       TEXT    NOT NULL,
  shard       TEXT    NOT NULL,
  budget      TEXT    NOT NULL,
  max_age     INTEGER NOT NULL,
  no_fixity   INTEGER NOT NULL,
  partial     INTEGER NOT NULL,
  checked     INTEGER NOT NULL DEFAULT 0,
  failed      INTEGER NOT NULL DEFAULT 0,
  deferred    INTEGER NOT NULL DEFAULT 0,
  bytes       INTEGER NOT NULL DEFAULT 0,
  errors      INTEGER NOT NULL DEFAULT 0,
  warnings    INTEGER NOT NULL DEFAULT 0,
  waiting_on  INTEGER NOT NULL DEFAULT 0,
  turned_away INTEGER NOT NULL DEFAULT 0
) STRICT;

CREATE TABLE objects (
  object         INTEGER PRIMARY KEY,
  path           TEXT    NOT NULL,
  id             TEXT    NOT NULL,
  state          TEXT    NOT NULL,
  stamp          TEXT    NOT NULL,
  changed        INTEGER NOT NULL,
  bytes          INTEGER NOT NULL,
  first_run      INTEGER NOT NULL,
  errors         TEXT    NOT NULL,
  content_failed INTEGER NOT NULL,
  incomplete     INTEGER NOT NULL,
  checked_run    INTEGER NOT NULL,
  turn           INTEGER NOT NULL,
  verified       INTEGER NOT NULL,
  age_from       INTEGER NOT NULL,
  pass_count     INTEGER NOT NULL,
  passes         TEXT    NOT NULL,
  head           TEXT    NOT NULL,
  history        BLOB,
  disputed       BLOB
) STRICT;
CREATE INDEX objects_by_path ON objects (path);
CREATE INDEX objects_by_id ON objects (id) WHERE id != '';

CREATE TABLE events (
  event  INTEGER PRIMARY KEY,
  object INTEGER NOT NULL,
  run    INTEGER NOT NULL,
  time   INTEGER NOT NULL,
  kind   TEXT    NOT NULL,
  detail TEXT    NOT NULL
) STRICT;
CREATE INDEX events_by_object ON events (object);
