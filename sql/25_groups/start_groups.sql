-- Gives an advertiser its groups' history from its stored clicks, if that is due. Scoring goes on meanwhile.
CREATE OR REPLACE FUNCTION clicksieve._start_groups(advertiser text)
RETURNS void
LANGUAGE plpgsql
AS $$
BEGIN
    IF EXISTS (SELECT FROM clicksieve._maintenance AS m WHERE advertiser = ANY (m.groups_due)) THEN
        PERFORM clicksieve._rebuild_groups(advertiser);
        UPDATE clicksieve._maintenance SET groups_due = array_remove(groups_due, advertiser);
    END IF;
END;
$$;
