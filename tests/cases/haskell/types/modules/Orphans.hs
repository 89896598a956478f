module Orphans () where

import Measure

instance Measure a => Measure (Maybe a) where measure = maybe 0 measure
