# A small service.

@primary: {host: db.example.com; port: 5432}

name: web
db: @primary
mirrors: [a.example.com; b.example.com]
