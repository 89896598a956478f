class Second a => First a
class First a => Second a

main = return ()
