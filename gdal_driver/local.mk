# The files of gdal_driver.
