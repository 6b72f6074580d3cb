-- The queued job's ticket in Hangfire's tables, as release be55ba7 wrote it. It names a type that is gone.
INSERT INTO hangfire.job (id, stateid, statename, invocationdata, arguments, createdat, expireat, updatecount) VALUES (5, 14, 'Enqueued', '{"Type": "Likewise.Storage.Queue.IStepRunner, Likewise.Storage", "Method": "Run", "Arguments": "[\"\\\"01a2d66c96db7b53ade5c0bae39e5460\\\"\",\"0\"]", "ParameterTypes": "[\"System.String\",\"System.Int32\"]"}', '["\"01a2d66c96db7b53ade5c0bae39e5460\"", "0"]', '2027-01-02 12:42:51.214014+00', NULL, 0);
INSERT INTO hangfire.jobqueue (id, jobid, queue, fetchedat, updatecount) VALUES (5, 5, 'short', NULL, 0);
INSERT INTO hangfire.state (id, jobid, name, reason, createdat, data, updatecount) VALUES (14, 5, 'Enqueued', NULL, '2027-01-02 12:42:51.371321+00', '{"Queue": "short", "EnqueuedAt": "1798893771127"}', 0);

-- The same for the video's second part, in a queue that no worker reads any more.
INSERT INTO hangfire.job (id, stateid, statename, invocationdata, arguments, createdat)
SELECT 4, 13, statename, invocationdata, '["\"01a2d66c6e3b7f89b08eeffa4e2c2917\"", "1"]', createdat FROM hangfire.job;
INSERT INTO hangfire.state (id, jobid, name, createdat, data) SELECT 13, 4, name, createdat, '{"Queue": "first-long"}' FROM hangfire.state;
INSERT INTO hangfire.jobqueue (id, jobid, queue) VALUES (4, 4, 'first-long');

SELECT setval('hangfire.job_id_seq', 5), setval('hangfire.state_id_seq', 14), setval('hangfire.jobqueue_id_seq', 5);
