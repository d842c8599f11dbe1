-- Whether a group sends many times its usual. The sample knows little of the smallest groups, which can seem
-- new for weeks, so this also takes several times their share of the traffic.
CREATE OR REPLACE FUNCTION clicksieve._far_beyond_usual(w clicksieve._watches)
RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE
AS $$
SELECT w.clicks > w.expected * greatest(6, 7 * clicksieve._least_share() / w.share);
$$;
