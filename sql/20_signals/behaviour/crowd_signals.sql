-- Whether an address with several fingerprints looks like an office or a carrier: many devices, and either
-- customers among them or no list that says otherwise.
CREATE OR REPLACE FUNCTION clicksieve._crowd_signals(
    signals smallint[], advertiser_id text, source inet, ts timestamptz
)
RETURNS smallint[]
LANGUAGE plpgsql STABLE
AS $$
#variable_conflict use_variable
DECLARE
    this_month date := clicksieve._month(ts);
    last_month date := this_month - interval '1 month';
    first_host inet := set_masklen(source, -1);
    last_host inet := set_masklen(broadcast(source), -1);
    customers int;
BEGIN
    customers := cardinality(ARRAY(
        SELECT 1 FROM clicksieve.fingerprints AS f
        WHERE f.advertiser_id = advertiser_id AND f.ip BETWEEN first_host AND last_host
            AND f.month IN (this_month, last_month) AND f.convert_count > 0
        LIMIT 16));
    signals[clicksieve._slot('ip_customers')] := customers;
    IF signals[clicksieve._slot('ip_fingerprints_24h')] >= 4 AND (customers > 0
        OR signals[clicksieve._slot('datacenter')] + signals[clicksieve._slot('threat')]
            + signals[clicksieve._slot('tor')] = 0)
    THEN
        signals[clicksieve._slot('shared_network')] := 1;
        -- Such a burst has its own signal. Weighed again as an attack, the address alone would block.
        IF signals[clicksieve._slot('ip_clicks_1m')] > 8 THEN
            signals[clicksieve._slot('range_attack_pct')] := NULL;
        END IF;
    END IF;
    RETURN signals;
END;
$$;
