Only the marked lines are program. This isn't {- a comment, and λ is no trouble.

> main = do
>   print total

The block goes on after more commentary.

>	      >> print 0
>   print (total * 2)
>  where total = sum [1 .. 10]
