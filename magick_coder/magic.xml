<?xml version="1.0" encoding="UTF-8"?>
<!-- Lets ImageMagick 6 know a HIC file by its first bytes, whatever its name. -->
<magicmap>
  <magic name="HIC" offset="0" target="\211HIC\r\n\032\n"/>
</magicmap>
