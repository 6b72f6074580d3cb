-- A backlog of one key and then a job of another, as release 0.1 stores them. Never edit them: every later release must run them.
INSERT INTO Jobs (Id, Owner, Method, Options, BaseUrl, IsLong, CreatedAt, Status, Progress, FramesDone, Attempts, Outputs)
SELECT '0000000000000000000000000000001' || column1, column2, 'probe', '{}', 'http://localhost', 0, '2026-01-01 00:00:00', 0, 0, 0, 0, '[]'
FROM (VALUES ('1', 'busy'), ('2', 'busy'), ('3', 'busy'), ('4', 'other'));

INSERT INTO JobForms (JobId, Form)
SELECT Id, '{"values":[{"field":"seconds","text":"0.01"}],"files":[],"version":1}' FROM Jobs WHERE Status = 0;

INSERT INTO Steps (JobId, "Index", Share, State, Progress, Attempts, DueAt, Outputs)
SELECT Id, 0, 1, 1, 0, 0, '2026-01-01 00:00:00', '[]' FROM Jobs WHERE Status = 0;
