"""The evacuation replay of §5.1 and §7. Pure arithmetic, in metres, seconds, MW, °C, kW/m² and ppm."""
