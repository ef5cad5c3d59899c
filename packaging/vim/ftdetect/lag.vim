autocmd BufRead,BufNewFile *.lag,*.vtx set filetype=lag
