<SpeakerSetup SpatMode="0"><Ring>
  <Speaker Azimuth="40" Zenith="10" Radius="2" OutputPatch="1" Gain="-1" DirectOut="0"/>
</Ring></SpeakerSetup>
