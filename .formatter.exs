[inputs: ["{mix,.formatter}.exs", "{lib,bench,test}/**/*.{ex,exs}"]]
