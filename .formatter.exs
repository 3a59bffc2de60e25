[inputs: ["{mix,.formatter}.exs", "{lib,bench,scripts,test}/**/*.{ex,exs}"]]
