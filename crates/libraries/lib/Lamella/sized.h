-- An integer type of a fixed size, which is an Integer that is kept in range. The module that
-- includes this defines SIZED, its NAME as a string, its LOWEST and HIGHEST values, WRAP(n) to
-- bring an Integer into range, and the function that makes a QUOTIENT of one.

newtype SIZED = SIZED Integer deriving (Eq, Ord)

instance Bounded SIZED where
  minBound = SIZED LOWEST
  maxBound = SIZED HIGHEST

instance Num SIZED where
  SIZED x + SIZED y = fromInteger (x + y)
  SIZED x - SIZED y = fromInteger (x - y)
  SIZED x * SIZED y = fromInteger (x * y)
  abs (SIZED x) = fromInteger (abs x)
  signum (SIZED x) = SIZED (signum x)
  fromInteger n = SIZED (WRAP(n))

instance Real SIZED where
  toRational (SIZED x) = toRational x

instance Enum SIZED where
  succ = sizedSucc NAME
  pred = sizedPred NAME
  toEnum = sizedToEnum NAME
  fromEnum (SIZED x) = sizedFromEnum NAME x
  enumFrom x = [x .. maxBound]
  enumFromThen x y = [x, y .. if y >= x then maxBound else minBound]
  enumFromTo (SIZED x) (SIZED z) = map SIZED [x .. z]
  enumFromThenTo (SIZED x) (SIZED y) (SIZED z) = map SIZED [x, y .. z]

instance Integral SIZED where
  quot (SIZED x) (SIZED y) = QUOTIENT (quot x y)
  rem (SIZED x) (SIZED y) = SIZED (rem x y)
  div (SIZED x) (SIZED y) = QUOTIENT (div x y)
  mod (SIZED x) (SIZED y) = SIZED (mod x y)
  quotRem x y = let !r = rem x y in (quot x y, r)
  divMod x y = let !r = mod x y in (div x y, r)
  toInteger (SIZED x) = x
  toNumber (SIZED x) = fromInt (unsafeToInt x)

instance Ix SIZED where
  range (low, high) = [low .. high]
  unsafeIndex (SIZED low, _) (SIZED i) = fromInteger (i - low)
  inRange (low, high) i = low <= i && i <= high

instance Show SIZED where
  showsPrec precedence (SIZED x) = showsPrec precedence x

instance Read SIZED where
  readsPrec = readIntegral
