-- Moves an advertiser's pending rows into the rollups: all, or the `most` oldest. False: someone else is
-- doing so. A row that commits late is simply still there the next time.
CREATE OR REPLACE FUNCTION clicksieve._roll_up(advertiser_id text, wait boolean = false, most int = null)
RETURNS boolean
LANGUAGE plpgsql
-- _pending and a new partition are often empty when they are analysed, and seldom when they are read.
SET enable_seqscan = off
SET enable_bitmapscan = off
SET enable_sort = on
SET plan_cache_mode = force_generic_plan
SET jit = off
AS $$
DECLARE
    advertiser CONSTANT text := advertiser_id;
    batch_size CONSTANT int := coalesce(most, 20000);
    taken_rows int;
    fresh clicksieve._tally[];
BEGIN
    IF NOT clicksieve._lock_rollups(advertiser, wait) THEN
        RETURN false;
    END IF;
    LOOP
        -- The || keeps the planner off the advertiser's index, with which it tries every ctid on each row.
        WITH taken AS (
            DELETE FROM clicksieve._pending AS p
            WHERE p.advertiser_id || '' = advertiser AND p.ctid = ANY(ARRAY(
                SELECT oldest.ctid FROM clicksieve._pending AS oldest
                WHERE oldest.advertiser_id = advertiser ORDER BY oldest.ts LIMIT batch_size))
            RETURNING p.*
        )
        SELECT
            count(*),
            array_agg(ROW(
                t.ts, t.user_key, t.clicks, t.conversions, 0, CASE WHEN t.clicks > 0 THEN t.cost END,
                t.campaign_id, t.ad_id, t.publisher_id, t.country, t.device_type, t.verdict
            )::clicksieve._tally)
        INTO taken_rows, fresh
        FROM taken AS t;
        EXIT WHEN taken_rows = 0;

        PERFORM clicksieve._add_to_rollups(
            advertiser, fresh || clicksieve._earlier_tallies(advertiser, fresh, 1440, taken => true));
        PERFORM clicksieve._remember_floods(advertiser, fresh);
        EXIT WHEN taken_rows < batch_size OR most IS NOT NULL;
    END LOOP;
    RETURN true;
END;
$$;
