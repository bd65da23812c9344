<UcetniZaverka>
  <VetaD uv_vyhl="500" uz_rad="T" zdobd_od="1.1.2021" d_uv="31.12.2021"/>
  <VetaUE c_radku="1" kc_sled="60882"/>
  <VetaUE c_radku="2" kc_sled="198"/>
  <VetaUE c_radku="3" kc_sled="60684"/>
  <VetaUE c_radku="4" kc_sled="167"/>
  <VetaUE c_radku="5" kc_sled="869"/>
  <VetaUE c_radku="6" kc_sled="186"/>
  <VetaUE c_radku="7" kc_sled="534"/>
  <VetaUE c_radku="8" kc_sled="59300"/>
  <VetaUE c_radku="9" kc_sled="594"/>
  <VetaUE c_radku="10" kc_sled="265"/>
  <VetaUE c_radku="11" kc_sled="329"/>
  <VetaUE c_radku="12" kc_sled="859"/>
  <VetaUE c_radku="13" kc_sled="542"/>
  <VetaUE c_radku="14" kc_sled="208"/>
  <VetaUE c_radku="15" kc_sled="334"/>
  <VetaUE c_radku="16" kc_sled="341"/>
  <VetaUE c_radku="17" kc_sled="581"/>
  <VetaUE c_radku="18" kc_sled="149"/>
  <VetaUE c_radku="19" kc_sled="432"/>
  <VetaUE c_radku="20" kc_sled="189"/>
  <VetaUE c_radku="21" kc_sled="947"/>
  <VetaUE c_radku="22" kc_sled="769"/>
  <VetaUE c_radku="23" kc_sled="178"/>
  <VetaUE c_radku="24" kc_sled="891"/>
  <VetaUE c_radku="25" kc_sled="498"/>
  <VetaUE c_radku="26" kc_sled="-226"/>
  <VetaUE c_radku="27" kc_sled="59074"/>
  <VetaUE c_radku="28" kc_sled="1098"/>
  <VetaUE c_radku="29" kc_sled="634"/>
  <VetaUE c_radku="30" kc_sled="464"/>
  <VetaUE c_radku="31" kc_sled="57976"/>
  <VetaUE c_radku="32" kc_sled="201"/>
  <VetaUE c_radku="33" kc_sled="57775"/>
  <VetaUE c_radku="34" kc_sled="63676"/>
</UcetniZaverka>
