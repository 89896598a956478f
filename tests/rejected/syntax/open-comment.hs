main = print 1
{- outer {- inner -}
