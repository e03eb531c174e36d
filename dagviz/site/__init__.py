"""The course without a server: as one file, and as a static site in which Python runs in the browser."""
