-- Coordinated attacks. A click has one suspect group at most, and that flags it but never blocks it. The
-- rules without points put the group's evidence among the reasons.
SELECT clicksieve._define_rules('attacks', $${
    "range_attack": {
        "signal": "range_attack_pct", "operator": ">", "threshold": 72, "weight": 0.56,
        "scaled": true, "max_points": 14,
        "and_signal": "group_clicks", "and_operator": ">", "and_threshold": 0,
        "description": "An attack from one address or range"},
    "device_attack": {
        "signal": "device_attack_pct", "operator": ">", "threshold": 72, "weight": 0.56,
        "scaled": true, "max_points": 14,
        "and_signal": "group_clicks", "and_operator": ">", "and_threshold": 0,
        "description": "An attack by one kind of browser or device"},
    "placement_attack": {
        "signal": "placement_attack_pct", "operator": ">", "threshold": 60, "weight": 0.34,
        "scaled": true, "max_points": 14,
        "and_signal": "group_clicks", "and_operator": ">", "and_threshold": 0,
        "description": "An attack through one publisher, ad or campaign"},
    "attack_surge": {
        "signal": "group_surge", "operator": ">", "threshold": 1, "weight": 0,
        "description": "The suspect group has surged"},
    "attack_no_conversions": {
        "signal": "group_missing_conversions", "operator": ">", "threshold": 0, "weight": 0,
        "description": "The suspect group does not convert"},
    "attack_odd_hours": {
        "signal": "group_odd_hours_pct", "operator": ">", "threshold": 0, "weight": 0,
        "description": "The suspect group keeps odd hours"},
    "attack_few_devices": {
        "signal": "group_devices", "operator": ">", "threshold": 0, "weight": 0,
        "description": "The suspect group has too few devices"},
    "attack_bounces": {
        "signal": "group_bounce_pct", "operator": ">", "threshold": 0, "weight": 0,
        "description": "The suspect group's visitors leave at once"},
    "attack_robots": {
        "signal": "group_robot_pct", "operator": ">", "threshold": 0, "weight": 0,
        "description": "The suspect group is made of scripts"}
}$$);
