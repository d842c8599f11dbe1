-- noqa: disable=layout.spacing
-- The kinds of group, narrowest first, in the order of _group_keys. A key's last four bits are its kind.
--   family     1: addresses, 2: browsers and devices, 3: where the ad was shown
--   alarm      the height of _sample_groups' alarm at which a group comes under watch
--   bar        the evidence, as a log of odds, at which a surge of such a group is taken for an attack
--   spread     how closely honest groups of the kind keep to the usual conversion rate (a gamma's shape)
--   odd_hours, sleepless, alike    the most that those signs can weigh: an honest publisher may have readers
--              in another time zone, all over the world, or all on one app
--   flood      the clicks a minute, over three minutes, beyond which speed is evidence
CREATE OR REPLACE FUNCTION clicksieve._group_kinds()
RETURNS clicksieve._group_kind[]
LANGUAGE sql IMMUTABLE PARALLEL SAFE
AS $$
SELECT ARRAY[
    ('address',               1, 3.1, 2.8, 20, 6,   7, 6, 1),
    ('/24',                   1, 3.1, 3.0, 20, 6,   7, 4, 3),
    ('/20',                   1, 3.1, 3.4, 20, 6,   7, 4, 3),
    ('/16',                   1, 4.2, 3.7, 15, 3.5, 7, 4, 4),
    ('/12',                   1, 5.3, 5.0, 12, 2,   5, 3, 30),
    ('device',                2, 3.1, 3.0, 15, 6,   6, 0, 9),
    ('/16 and agent',         2, 4.2, 4.5, 12, 3,   5, 0, 9),
    ('publisher and agent',   2, 5.3, 5.5, 6,  3,   3, 0, 250),
    ('campaign and agent',    2, 5.3, 5.5, 6,  3,   3, 0, 250),
    ('agent',                 2, 4.2, 4.0, 12, 6,   6, 0, 250),
    ('publisher and country', 3, 5.3, 4.3, 5,  2,   3, 3, 500),
    ('ad',                    3, 5.3, 5.5, 5,  2,   2, 3, 500),
    ('publisher',             3, 4.2, 3.6, 5,  2,   2, 3, 500),
    ('campaign and country',  3, 4.2, 3.6, 6,  2,   3, 3, 500),
    ('everything',            3, 4.2, 5.5, 6,  2,   0, 0, 2000)
]::clicksieve._group_kind[];
$$;
