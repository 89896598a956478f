-- | Complex numbers. The branch cuts are those of Kahan, "Branch Cuts for Complex Elementary
-- Functions".
module Data.Complex
  ( Complex (..), realPart, imagPart, conjugate, mkPolar, cis, polar, magnitude, phase,
  )
where

infix 6 :+

data Complex a = !a :+ !a deriving (Eq, Show, Read)

realPart, imagPart :: Complex a -> a
realPart (re :+ _) = re
imagPart (_ :+ im) = im

conjugate :: Num a => Complex a -> Complex a
conjugate (re :+ im) = re :+ negate im

mkPolar :: Floating a => a -> a -> Complex a
mkPolar radius angle = (radius * cos angle) :+ (radius * sin angle)

cis :: Floating a => a -> Complex a
cis angle = cos angle :+ sin angle

polar :: RealFloat a => Complex a -> (a, a)
polar z = (magnitude z, phase z)

-- | Brings the larger part near 1, exactly, so that squares neither overflow nor vanish.
normalise :: RealFloat a => Complex a -> (Int, Complex a)
normalise (re :+ im) = (places, scaleFloat (negate places) re :+ scaleFloat (negate places) im)
  where
    places = max (exponent re) (exponent im)

-- | Whether the square of each part is zero or far inside the range of any floating type, so that
-- scaling would change no result.
isModerate :: RealFloat a => Complex a -> Bool
isModerate (re :+ im) = moderate (abs re) && moderate (abs im)
  where
    moderate x = x < 100000000 && (x * 100000000 > 1 || x == 0)

magnitude :: RealFloat a => Complex a -> a
magnitude z
  | isModerate z = hypotenuse z
  | otherwise = case normalise z of (places, scaled) -> scaleFloat places (hypotenuse scaled)
  where
    hypotenuse (re :+ im) = sqrt (re * re + im * im)

phase :: RealFloat a => Complex a -> a
phase (re :+ im) = if re == 0 && im == 0 then 0 else atan2 im re

instance Functor Complex where
  fmap f (re :+ im) = f re :+ f im

instance Applicative Complex where
  pure x = x :+ x
  (f :+ g) <*> (x :+ y) = f x :+ g y

instance Monad Complex where
  (re :+ im) >>= f = realPart (f re) :+ imagPart (f im)

instance Foldable Complex where
  foldr step end (re :+ im) = step re (step im end)

instance Traversable Complex where
  traverse f (re :+ im) = (:+) <$> f re <*> f im

instance RealFloat a => Num (Complex a) where
  (a :+ b) + (c :+ d) = (a + c) :+ (b + d)
  (a :+ b) - (c :+ d) = (a - c) :+ (b - d)
  (a :+ b) * (c :+ d) = (a * c - b * d) :+ (a * d + b * c)
  negate z = fmap negate z
  abs z = magnitude z :+ 0
  signum z = if z == 0 then 0 else fmap (/ magnitude z) z
  fromInteger n = fromInteger n :+ 0

instance RealFloat a => Fractional (Complex a) where
  (a :+ b) / z@(c :+ d) = ((a * c' + b * d') / size) :+ ((b * c' - a * d') / size)
    where
      c' :+ d' = snd (normalise z)
      size = c * c' + d * d'
  fromRational r = fromRational r :+ 0

instance RealFloat a => Floating (Complex a) where
  pi = pi :+ 0
  exp (re :+ im) = mkPolar (exp re) im
  log z = log (magnitude z) :+ phase z
  z ** w
    | w == 0 = 1
    | z == 0 = limit 0 infinite
    | any isInfinite z = limit infinite 0
    | otherwise = exp (log z * w)
    where
      infinite = (1 / 0) :+ 0
      limit positive negative = case compare (realPart w) 0 of
        GT -> positive
        LT -> negative
        EQ -> (0 / 0) :+ (0 / 0)
  sqrt z@(re :+ im)
    | z == 0 = 0
    | re < 0 = small :+ signed large
    | otherwise = large :+ signed small
    where
      large = sqrt ((magnitude z + abs re) / 2)
      small = abs im / (large * 2)
      signed x = if im < 0 then negate x else x
  sin (re :+ im) = (sin re * cosh im) :+ (cos re * sinh im)
  cos (re :+ im) = (cos re * cosh im) :+ negate (sin re * sinh im)
  tan z = sin z / cos z
  sinh (re :+ im) = (cos im * sinh re) :+ (sin im * cosh re)
  cosh (re :+ im) = (cos im * cosh re) :+ (sin im * sinh re)
  tanh z = sinh z / cosh z
  asin z = overI (log (timesI z + sqrt (1 - z * z)))
  acos z = overI (log (z + timesI (sqrt (1 - z * z))))
  atan z@(re :+ im) = overI (log (((1 - im) :+ re) / sqrt (1 + z * z)))
  asinh z = log (z + sqrt (z * z + 1))
  acosh z = log (z + sqrt (z + 1) * sqrt (z - 1))
  atanh z = 0.5 * log ((1 + z) / (1 - z))

timesI, overI :: Num a => Complex a -> Complex a
timesI (re :+ im) = negate im :+ re
overI (re :+ im) = im :+ negate re
