"""Yard capacity by saturation, after Russo Russo, Mancini, Oriolo, Piccialli and Ussai."""
