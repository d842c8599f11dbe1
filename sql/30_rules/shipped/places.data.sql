-- Where a click comes from.
SELECT clicksieve._define_rules('places', $${
    "datacenter": {
        "signal": "datacenter", "operator": ">", "threshold": 0, "weight": 5,
        "and_signal": "shared_network", "and_operator": "=", "and_threshold": 0,
        "description": "The address is in a data centre, and is not the proxy of an office with customers"},
    "shared_datacenter": {
        "mode": "off",
        "signal": "shared_network", "operator": ">", "threshold": 0, "weight": -8,
        "and_signal": "datacenter", "and_operator": ">", "and_threshold": 0,
        "description": "Customers come from this data-centre address: an office's proxy"},
    "vpn": {
        "signal": "vpn", "operator": ">", "threshold": 0, "weight": 3,
        "description": "The address is a VPN or a proxy"},
    "threat": {
        "signal": "threat", "operator": ">", "threshold": 0, "weight": 6,
        "description": "The address is on a threat list"},
    "tor": {
        "signal": "tor", "operator": ">", "threshold": 0, "weight": 15,
        "description": "The address is a Tor exit"},
    "relay": {
        "signal": "relay", "operator": ">", "threshold": 0, "weight": -5,
        "description": "A privacy relay, which real devices use"},
    "timezone_mismatch": {
        "signal": "timezone_mismatch", "operator": ">", "threshold": 0, "weight": 2,
        "description": "The clock does not fit the country"},
    "outside_target": {
        "signal": "outside_target", "operator": ">", "threshold": 0, "weight": 6,
        "description": "From outside the targeted countries"},
    "blocked_elsewhere": {
        "signal": "address_blocks", "operator": ">", "threshold": 0, "weight": 4,
        "scaled": true, "max_points": 8,
        "description": "Other advertisers blocked this address"},
    "impossible_travel": {
        "signal": "impossible_travel", "operator": ">", "threshold": 0, "weight": 8,
        "description": "One user in two countries at once"},
    "local_night": {
        "signal": "local_night", "operator": ">", "threshold": 0, "weight": 1,
        "description": "A click in the middle of the night"},
    "referrer_missing": {
        "signal": "referrer_missing", "operator": ">", "threshold": 0, "weight": 2, "mode": "shadow",
        "description": "No referrer"},
    "referrer_mismatch": {
        "signal": "referrer_mismatch", "operator": ">", "threshold": 0, "weight": 4,
        "description": "The referrer does not fit the ad"}
}$$);
