-- Notes the advertisers whose clicks were stored before there were groups. Afterwards that could not be told,
-- for their next click begins a timeline.
CREATE OR REPLACE FUNCTION clicksieve._note_groups_due()
RETURNS void
LANGUAGE plpgsql
AS $$
DECLARE
    started CONSTANT text[] := ARRAY(SELECT t.advertiser_id FROM clicksieve._timelines AS t);
    advertiser text;
BEGIN
    FOREACH advertiser IN ARRAY ARRAY(SELECT clicksieve._stored_advertisers()) LOOP
        CONTINUE WHEN advertiser = ANY (started);
        UPDATE clicksieve._maintenance SET groups_due = array_remove(groups_due, advertiser) || advertiser;
    END LOOP;
END;
$$;
