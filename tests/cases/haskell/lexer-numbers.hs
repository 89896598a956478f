main = do
  print [0x1F, 0XfF, 0o17, 0O7, 007, 123456789012345678901234567890]
  print [1.5, 1e3, 1E-2, 2.5e+2, 0.000, 00.10e01]
  print [1..3]
  print (let e = 4; f a b = a + b in f 1e)
  print (let x = 5; f a b = a + b in f 0x)
  print (1.25e-2 :: Rational)
