"""The stock of a river, from electrofishing surveys, wetted areas, landings and dams."""
