<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4">
  <model id="sirs" name="SIRS in a town of 10,000">
    <listOfFunctionDefinitions>
      <functionDefinition id="first_order">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <lambda>
            <bvar><ci>k</ci></bvar>
            <bvar><ci>x</ci></bvar>
            <apply><times/><ci>k</ci><ci>x</ci></apply>
          </lambda>
        </math>
      </functionDefinition>
    </listOfFunctionDefinitions>
    <listOfUnitDefinitions>
      <unitDefinition id="time">
        <listOfUnits><unit kind="second" multiplier="86400"/></listOfUnits>
      </unitDefinition>
    </listOfUnitDefinitions>
    <listOfCompartments>
      <compartment id="area" name="the town in km²" size="20" spatialDimensions="2"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="S" name="susceptible" compartment="area" initialAmount="9990"/>
      <species id="I" name="infectious" compartment="area" initialAmount="10"/>
      <species id="R" name="immune" compartment="area" initialAmount="0"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="beta" name="transmission rate" value="0.0005"/>
      <parameter id="parameter_1" name="gamma" value="0.1"/>
    </listOfParameters>
    <listOfReactions>
      <reaction id="reaction_1" name="infection" reversible="false">
        <listOfReactants><speciesReference species="S"/><speciesReference species="I"/></listOfReactants>
        <listOfProducts><speciesReference species="I" stoichiometry="2"/></listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>area</ci><ci>beta</ci><ci>S</ci><ci>I</ci></apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="reaction_2" name="recovery" reversible="false">
        <listOfReactants><speciesReference species="I"/></listOfReactants>
        <listOfProducts><speciesReference species="R"/></listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>area</ci><apply><ci>first_order</ci><ci>parameter_1</ci><ci>I</ci></apply></apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="reaction_3" name="waning" reversible="false">
        <listOfReactants><speciesReference species="R"/></listOfReactants>
        <listOfProducts><speciesReference species="S"/></listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>area</ci><apply><ci>first_order</ci><ci>omega</ci><ci>R</ci></apply></apply>
          </math>
          <listOfParameters><parameter id="omega" value="0.01"/></listOfParameters>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
