-- | Optional values.
module Data.Maybe
  ( Maybe (..), maybe, isJust, isNothing, fromJust, fromMaybe,
    listToMaybe, maybeToList, catMaybes, mapMaybe,
  )
where

isJust, isNothing :: Maybe a -> Bool
isJust m = maybe False (const True) m
isNothing m = maybe True (const False) m

fromJust :: Maybe a -> a
fromJust (Just x) = x
fromJust Nothing = error "Maybe.fromJust: Nothing"

fromMaybe :: a -> Maybe a -> a
fromMaybe fallback m = maybe fallback id m

listToMaybe :: [a] -> Maybe a
listToMaybe [] = Nothing
listToMaybe (x : _) = Just x

maybeToList :: Maybe a -> [a]
maybeToList m = maybe [] (: []) m

catMaybes :: [Maybe a] -> [a]
catMaybes list = [x | Just x <- list]

mapMaybe :: (a -> Maybe b) -> [a] -> [b]
mapMaybe f list = foldr (\x rest -> maybe rest (: rest) (f x)) [] list
