gdal_driver_write_files = \
	gdal_driver/jpeg/jpeg_data.cpp gdal_driver/jpeg/jpeg_data.h \
	gdal_driver/write/copy_tiles.cpp gdal_driver/write/copy_tiles.h \
	gdal_driver/write/creation_options.cpp gdal_driver/write/creation_options.h \
	gdal_driver/write/delete_file.cpp gdal_driver/write/delete_file.h \
	gdal_driver/write/geotiff/georeferencing_files.cpp \
	gdal_driver/write/geotiff/georeferencing_files.h \
	gdal_driver/write/geotiff/image_options.cpp \
	gdal_driver/write/geotiff/image_options.h \
	gdal_driver/write/geotiff/passed_over.cpp gdal_driver/write/geotiff/passed_over.h \
	gdal_driver/write/geotiff/reprojection.cpp \
	gdal_driver/write/geotiff/reprojection.h \
	gdal_driver/write/object_mask.cpp gdal_driver/write/object_mask.h \
	gdal_driver/write/object_mask_output.cpp gdal_driver/write/object_mask_output.h \
	gdal_driver/write/output.cpp gdal_driver/write/output.h \
	gdal_driver/write/resampling.cpp gdal_driver/write/resampling.h \
	gdal_driver/write/source.cpp gdal_driver/write/source.h \
	gdal_driver/write/staged_files.cpp gdal_driver/write/staged_files.h \
	gdal_driver/write/write_file.cpp gdal_driver/write/write_file.h
