-- What that release's `keys create --adopt` adds to rows.sql. The key is lw_earlier.
INSERT INTO Keys (Id, Name, Hash, IsAdmin, WebhookSecret, CreatedAt)
VALUES ('01a2d66d000070008000000000000001', 'earlier', 'a29d377b3f30f86306efc5f126497560641c6facc68c31f6aa67ff53d97b8fee', 0, 'whsec_AAAA', '2027-01-02 12:43:00');

UPDATE Jobs SET Owner = (SELECT Id FROM Keys);
UPDATE Styles SET Owner = (SELECT Id FROM Keys);
UPDATE Files SET Owner = (SELECT Id FROM Keys);
