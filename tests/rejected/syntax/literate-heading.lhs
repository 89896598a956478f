# A heading is commentary

> main = print missing
