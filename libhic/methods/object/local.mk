# Finding the object, for all methods that tell it from the background.
