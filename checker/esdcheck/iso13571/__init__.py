"""Time to compromised tenability, after ISO 13571:2012."""
