module Library where

double x = x * 2
