# A small service.

name: web
db:
  host: db.example.com
  port: 5432 # the usual one
mirrors: [a.example.com, b.example.com]
