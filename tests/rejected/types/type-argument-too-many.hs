n = read @Int @Bool "1"
main = return ()
