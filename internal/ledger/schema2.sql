-- Format 2 adds copies, and keeps each object's faults as they were before policy.

CREATE TABLE copies (
  copy      INTEGER PRIMARY KEY,
  address   TEXT    NOT NULL,
  identity  TEXT    NOT NULL,
  last_run  INTEGER NOT NULL,
  caught_up INTEGER NOT NULL
) STRICT;
INSERT INTO copies SELECT 1, store, '', run, run FROM runs ORDER BY run DESC LIMIT 1;

DROP INDEX objects_by_path;
DROP INDEX objects_by_id;
ALTER TABLE objects RENAME TO objects1;

CREATE TABLE objects (
  object      INTEGER PRIMARY KEY,
  copy        INTEGER NOT NULL,
  path        TEXT    NOT NULL,
  root        INTEGER NOT NULL,
  id          TEXT    NOT NULL,
  state       TEXT    NOT NULL,
  condition   TEXT    NOT NULL,
  stamp       TEXT    NOT NULL,
  top         INTEGER NOT NULL,
  listing     INTEGER NOT NULL,
  bytes       INTEGER NOT NULL,
  first_run   INTEGER NOT NULL,
  changed_run INTEGER NOT NULL,
  urgent_run  INTEGER NOT NULL,
  codes       TEXT    NOT NULL,
  errors      TEXT    NOT NULL,
  incomplete  INTEGER NOT NULL,
  checked_run INTEGER NOT NULL,
  turn        INTEGER NOT NULL,
  read_run    INTEGER NOT NULL,
  verified    INTEGER NOT NULL,
  age_from    INTEGER NOT NULL,
  pass_count  INTEGER NOT NULL,
  passes      TEXT    NOT NULL,
  failures    TEXT    NOT NULL,
  head        TEXT    NOT NULL,
  history     BLOB,
  disputed    BLOB,
  faults      BLOB
) STRICT;
CREATE INDEX objects_by_path ON objects (copy, path);
CREATE INDEX objects_by_id ON objects (id, copy) WHERE id != '';
CREATE INDEX objects_by_stamp ON objects (stamp) WHERE id = '';

-- Format 1 has only the codes of an object's errors. They become faults without a file, until it is checked again.
WITH derived AS (
  SELECT *,
    -- Was it verified in its last turn?
    verified != 0 AND (' ' || passes) GLOB ('*[ -]' || turn) AS passed,
    -- If the run that left something out passed, its policy allowed that. Then there is no problem to report.
    incomplete AND (turn > checked_run OR checked_run NOT IN (SELECT run FROM runs WHERE result = 'passed')) AS unread,
    -- Policy may have hidden that the history was contradicted.
    CASE
      WHEN coalesce(length(disputed), 0) = 0 OR errors GLOB '*HIS00[12]*' THEN ''
      WHEN length(disputed) < length(history) THEN ' HIS002'
      ELSE ' HIS001'
    END AS hidden
  FROM objects1
)
INSERT INTO objects
SELECT
  object, 1, path, -1, id, state,
  CASE
    WHEN state != 'present' THEN state
    WHEN errors != '' THEN 'failed'
    WHEN unread THEN 'incomplete'
    WHEN incomplete OR NOT passed THEN 'unverified'
    WHEN changed THEN 'changed'
    WHEN hidden != '' THEN 'waived'
    ELSE 'verified'
  END,
  stamp, 0, 0, bytes, first_run,
  iif(changed, turn + 1, 0), 0,
  trim(errors || hidden || iif(unread, ' RUN001', '')), errors, unread,
  checked_run, turn, iif(passed AND NOT incomplete, turn, 0), verified, age_from, pass_count, passes, '',
  head, history, disputed, NULL
FROM derived ORDER BY object;
DROP TABLE objects1;

ALTER TABLE events ADD COLUMN codes TEXT NOT NULL DEFAULT '';
UPDATE events SET codes = detail WHERE kind = 'failed';
