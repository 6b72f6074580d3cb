-- Rows in the form that release 0.1 stores. Never edit them: every later release must read them.
INSERT INTO Installations (Id, LinkSecret, WebhookSecret) VALUES ('first', x'00', 'whsec_AAAA');

INSERT INTO Keys (Id, Name, Hash, IsAdmin, WebhookSecret, CreatedAt)
VALUES ('key', 'first', 'ffe5a359ab6c1ccbc2dae480808afe6687efa2f17ed217c6314e9fdaaecd9e41', 0, 'whsec_AAAA', '2026-01-01 00:00:00');

INSERT INTO Jobs (Id, Owner, Method, Options, BaseUrl, IsLong, WebhookUrl, CreatedAt, Status, Progress, FramesDone, Attempts, Outputs, Error, Timings, FinishedAt)
VALUES
  ('00000000000000000000000000000001', 'key', 'probe', '{"seed":0}', 'http://localhost', 0, 'http://localhost/', '2026-01-01 00:00:00', 2, 1, 0, 1,
   '[{"name":"result.txt","contentType":"text/plain","key":"v1/first/jobs/00000000000000000000000000000001/step0-a-0","size":13,"sha256":"00"}]',
   NULL, '{"decode":0.1,"synthesis":0.2,"encode":0.3}', '2026-01-01 00:00:01'),
  ('00000000000000000000000000000002', 'key', 'probe', '{}', 'http://localhost', 0, NULL, '2026-01-01 00:00:00', 3, 0, 0, 1, '[]',
   '{"code":"bad_input","message":"target: is empty","field":"target"}', NULL, '2026-01-01 00:00:01'),
  ('00000000000000000000000000000003', 'key', 'probe', '{}', 'http://localhost', 1, NULL, '2026-01-01 00:00:00', 1, 0.9, 0, 1, '[]', NULL, NULL, NULL);

INSERT INTO JobForms (JobId, Form)
VALUES ('00000000000000000000000000000003', '{"values":[{"field":"seed","text":"4"},{"field":"parts","text":"1"}],"files":[{"field":"source","file":
  {"name":"a.txt","contentType":"application/octet-stream","key":"v1/first/jobs/00000000000000000000000000000003/input0","size":12,"sha256":""}}],"version":1}');

INSERT INTO Steps (JobId, "Index", Share, State, Progress, Attempts, DueAt, Outputs)
VALUES
  ('00000000000000000000000000000003', 0, 0.9, 3, 1, 1, '2026-01-01 00:00:00',
   '[{"name":"part.txt","contentType":"text/plain","key":"v1/first/jobs/00000000000000000000000000000003/step0-b-0","size":11,"sha256":"00"}]'),
  ('00000000000000000000000000000003', 1, 0.1, 1, 0, 0, '2026-01-01 00:00:00', '[]');

INSERT INTO Styles (Id, Owner, Method, Form, CreatedAt)
VALUES ('00000000000000000000000000000004', 'key', 'probe', '{"values":[{"field":"weight","text":"2"}],"files":[{"field":"source","file":
  {"name":"s.txt","contentType":"application/octet-stream","key":"v1/first/styles/00000000000000000000000000000004/input0","size":12,"sha256":"00"}}],"version":1}',
  '2026-01-01 00:00:00');

INSERT INTO Webhooks (JobId, Owner, Url, Body, Status, Failures, Log)
VALUES ('00000000000000000000000000000001', 'key', 'http://localhost/', '{}', 1, 0, '[{"at":"2026-01-01T00:00:01Z","seconds":0.1,"statusCode":204,"error":null}]');
