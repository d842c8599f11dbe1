-- Whether a range's clicks keep coming from new addresses. A gateway or an office uses the same few.
CREATE OR REPLACE FUNCTION clicksieve._is_fresh_pool(addresses bigint, clicks int)
RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE
AS $$
SELECT clicksieve._distinct_count(addresses) >= greatest(8, least(0.55 * clicks, 30 + 0.2 * clicks, 100));
$$;
