<?xml version="1.0" encoding="UTF-8"?>
<!-- A toy after the start of glycolysis, with invented genes. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1"
      xmlns:fbc="http://www.sbml.org/sbml/level3/version1/fbc/version2" fbc:required="false">
  <model id="toy" fbc:strict="false">
    <listOfCompartments><compartment id="c" constant="true"/></listOfCompartments>
    <listOfSpecies>
      <species id="glc" name="Glucose" compartment="c"
               hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="g6p" name="Glucose 6-phosphate" compartment="c"
               hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="f6p" name="Fructose 6-phosphate" compartment="c"
               hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="fbp" name="Fructose 1,6-bisphosphate" compartment="c"
               hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="g3p" name="Glyceraldehyde 3-phosphate" compartment="c"
               hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="dhap" name="Dihydroxyacetone phosphate" compartment="c"
               hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="atp" name="ATP" compartment="c"
               hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="adp" name="ADP" compartment="c"
               hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <fbc:listOfGeneProducts>
      <fbc:geneProduct fbc:id="g1" fbc:label="g1"/>
      <fbc:geneProduct fbc:id="g2" fbc:label="g2"/>
      <fbc:geneProduct fbc:id="g3" fbc:label="g3"/>
      <fbc:geneProduct fbc:id="g4" fbc:label="g4"/>
    </fbc:listOfGeneProducts>
    <listOfReactions>
      <reaction id="HEX" name="Hexokinase" reversible="false" fast="false">
        <listOfReactants>
          <speciesReference species="glc" constant="true"/>
          <speciesReference species="atp" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="g6p" constant="true"/>
          <speciesReference species="adp" constant="true"/>
        </listOfProducts>
      </reaction>
      <reaction id="PGI" name="Glucose-6-phosphate isomerase" reversible="true" fast="false">
        <listOfReactants>
          <speciesReference species="g6p" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="f6p" constant="true"/>
        </listOfProducts>
      </reaction>
      <reaction id="PFK" name="Phosphofructokinase" reversible="false" fast="false">
        <listOfReactants>
          <speciesReference species="f6p" constant="true"/>
          <speciesReference species="atp" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="fbp" constant="true"/>
          <speciesReference species="adp" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation>
          <fbc:or><fbc:geneProductRef fbc:geneProduct="g1"/><fbc:geneProductRef fbc:geneProduct="g2"/></fbc:or>
        </fbc:geneProductAssociation>
      </reaction>
      <reaction id="FBA" name="Aldolase" reversible="true" fast="false">
        <listOfReactants>
          <speciesReference species="fbp" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="g3p" constant="true"/>
          <speciesReference species="dhap" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation>
          <fbc:and><fbc:geneProductRef fbc:geneProduct="g3"/><fbc:geneProductRef fbc:geneProduct="g4"/></fbc:and>
        </fbc:geneProductAssociation>
      </reaction>
      <reaction id="TPI" name="Triose-phosphate isomerase" reversible="true" fast="false">
        <listOfReactants>
          <speciesReference species="dhap" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="g3p" constant="true"/>
        </listOfProducts>
      </reaction>
      <reaction id="ATPS" name="ATP synthase" reversible="false" fast="false">
        <listOfReactants>
          <speciesReference species="adp" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="atp" constant="true"/>
        </listOfProducts>
      </reaction>
      <reaction id="EX_glc" name="Glucose exchange" reversible="true" fast="false">
        <listOfReactants>
          <speciesReference species="glc" constant="true"/>
        </listOfReactants>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
