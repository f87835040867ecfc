"""iCalendar files, by RFC 5545."""
