module Egg where
import Hen
