---
access_connection: {}
