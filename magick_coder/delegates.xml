<?xml version="1.0" encoding="UTF-8"?>
<!--
  Gives an ImageMagick without modules .hic in and out, through the hic command.
  %i and %o are temporary names that ImageMagick makes up, so no user's name reaches the shell.
-->
<delegatemap>
  <delegate decode="hic" command="hic decode --format png -- - - &lt;'%i' &gt;'%o'"/>
  <delegate decode="png" encode="hic" mode="encode" command="hic encode -q -- - '%o' &lt;'%i'"/>
</delegatemap>
