-- Stores an incident's parts, and returns who attacked: the narrowest description that covers nine in ten
-- of its clicks. Each kind of group offers its largest groups. Ranges win if they are few for their width;
-- otherwise the kind whose groups have the least of the advertiser's usual traffic.
CREATE OR REPLACE FUNCTION clicksieve._name_incident(advertiser text, incident bigint, clicks bigint)
RETURNS text
LANGUAGE plpgsql
AS $$
DECLARE
    t clicksieve._timelines := clicksieve._timeline_at(advertiser, now());
    kind int;
    parts clicksieve._incident_parts[];
    sources bigint;
    hosted boolean;
    one clicksieve._incident_parts;
BEGIN
    WITH members AS MATERIALIZED (
        SELECT clicksieve._group_keys(e) AS keys, e.source, e.publisher_id, e.campaign_id, e.country,
            e.user_agent
        FROM clicksieve._incident_events(advertiser, incident) AS e
    ), groups AS (
        SELECT k.kind, m.keys[k.kind] AS key, count(*) AS size,
            sum(count(*)) OVER (PARTITION BY k.kind ORDER BY count(*) DESC, m.keys[k.kind]) AS covered,
            ROW(incident, count(*), advertiser,
                CASE WHEN k.kind <= 5 THEN inet_merge(min(m.source), max(m.source)) END,
                CASE WHEN k.kind = 13 THEN min(m.publisher_id) END,
                CASE WHEN k.kind = 14 THEN min(m.campaign_id) END,
                CASE WHEN k.kind = 14 THEN min(m.country) END,
                CASE WHEN k.kind IN (6, 10) THEN min(m.user_agent) END)::clicksieve._incident_parts AS part
        FROM members AS m, unnest('{1, 2, 3, 4, 5, 6, 10, 13, 14}'::int[]) AS k (kind)
        WHERE m.keys[k.kind] <> clicksieve._hosting_key()
        GROUP BY k.kind, m.keys[k.kind]
    ), offers AS (
        SELECT g.kind, array_agg(g.part ORDER BY g.covered) AS parts, count(*) AS size,
            coalesce(sum((
                SELECT u.usual FROM clicksieve._groups AS u
                WHERE u.advertiser_id = advertiser AND u.timeline = t.timeline AND u.key = g.key
            )) / greatest(t.clicks, 1), 0) AS usual
        FROM groups AS g
        WHERE g.covered - g.size < 0.9 * clicks OR g.size >= greatest(0.03 * clicks, 8)
        GROUP BY g.kind
        HAVING sum(g.size) >= 0.85 * clicks
            AND count(*) <= CASE WHEN g.kind <= 5 THEN least(clicks / 8 + 1, 60) ELSE 8 END
    )
    SELECT o.kind, o.parts, a.sources, a.hosted INTO kind, parts, sources, hosted
    FROM (
        SELECT count(DISTINCT m.source) AS sources,
            count(*) FILTER (WHERE m.keys[5] = clicksieve._hosting_key()) >= 0.85 * clicks AS hosted
        FROM members AS m
    ) AS a
    LEFT JOIN offers AS o
        ON o.kind <= 3 OR NOT a.hosted AND (o.usual < 0.3 OR o.size = 1 AND o.kind <> 5)
    ORDER BY CASE
        WHEN o.kind <= 5 THEN o.size * ('{0.2, 1, 2.5, 6, 40}'::float8[])[o.kind] / 2000 + o.usual / 10
        ELSE 0.02 + o.usual + o.size / 500.0 + CASE WHEN o.kind = 6 THEN 0.002 ELSE 0 END
    END
    LIMIT 1;

    DELETE FROM clicksieve._incident_parts AS p
    WHERE p.advertiser_id = advertiser AND p.incident_id = incident;
    INSERT INTO clicksieve._incident_parts SELECT * FROM unnest(parts);
    one := parts[1];
    RETURN CASE
        WHEN kind IS NULL AND hosted THEN clicksieve._thousands(sources) || ' addresses in data centres'
        WHEN kind IS NULL THEN 'Many scattered visitors'
        WHEN kind IN (6, 10) THEN format('%s %s%s on %s address%s',
            CASE WHEN cardinality(parts) = 1 THEN 'One' ELSE cardinality(parts)::text END,
            CASE WHEN kind = 6 THEN 'device' ELSE 'browser' END,
            CASE WHEN cardinality(parts) > 1 THEN 's' END, clicksieve._thousands(sources),
            CASE WHEN sources > 1 THEN 'es' END)
        WHEN kind = 14 AND cardinality(parts) = 1 THEN concat_ws(' ', 'Visitors',
            'from ' || one.country, 'of the campaign ' || left(one.campaign_id, 60))
        WHEN kind = 14 THEN (
            SELECT concat_ws(' ', 'Visitors', 'from ' || string_agg(DISTINCT p.country, ', '),
                'of ' || nullif(count(DISTINCT p.campaign_id), 0) || ' campaign'
                    || CASE WHEN count(DISTINCT p.campaign_id) > 1 THEN 's' ELSE '' END)
            FROM unnest(parts) AS p)
        WHEN kind = 1 AND cardinality(parts) > 1 THEN clicksieve._thousands(sources) || ' addresses'
        WHEN cardinality(parts) > 1
            THEN cardinality(parts) || CASE kind WHEN 13 THEN ' publishers' ELSE ' ranges' END
        WHEN kind = 13 THEN 'The publisher ' || left(one.publisher_id, 60)
        WHEN kind = 1 OR sources = 1 THEN 'The address ' || abbrev(one.network::inet)
        ELSE 'The range ' || one.network::text
    END;
END;
$$;
