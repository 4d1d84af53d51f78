<asdf><reproduction_setup>
  <loudspeaker model="subwoofer" weight="0.5" delay="0.01"><position x="1" y="0"/></loudspeaker>
  <skip number="2"/>
  <linear_array number="3">
    <first><position x="2" y="1"/></first><last><position x="2" y="-1"/></last>
  </linear_array>
  <circular_array number="4">
    <center><position x="0" y="1"/></center>
    <first><position x="3" y="0"/></first><second><angle azimuth="30"/></second>
  </circular_array>
</reproduction_setup></asdf>
