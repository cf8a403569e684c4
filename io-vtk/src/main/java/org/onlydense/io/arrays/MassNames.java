package org.onlydense.io.arrays;

import java.util.List;
import java.util.regex.Pattern;
import org.onlydense.io.names.ArrayNames;

/** What an array's name says about whether it holds one particle's mass, density or volume. */
final class MassNames {
  /** Words that say whose quantity it is, or when, and leave it the same quantity. */
  private static final String NEUTRAL =
      "(particles?|points?|nodal|nodes?|atoms?|grains?|mp|sph|dem|pd|lumped|dynamical|material"
          + "|solid|liquid|fluid|water|gas|dust|current|cur|now|new|initial|init|reference|ref"
          + "|original|orig|rest|hydrodynamic|kg|\\d)*";

  private static final Pattern MASS = around("mass(es)?|m");
  private static final Pattern DENSITY = around("(mass)?densit(y|ies)|rho");
  private static final Pattern VOLUME = around("volumes?|vol");
  private static final Pattern INITIAL = Pattern.compile(".*(init|ref|orig).*|.*mass0");

  /** How many real particles a parcel stands for. */
  static final List<String> COUNT = ArrayNames.words("nparticle weighting macroweight");

  private MassNames() {}

  private static Pattern around(String stem) {
    return Pattern.compile("[a-z]?" + NEUTRAL + "(" + stem + ")" + NEUTRAL + "[a-z]?");
  }

  /** Returns false if another word may change the meaning, as in invMass or molar_mass. */
  static boolean isMass(String name) {
    return MASS.matcher(ArrayNames.plain(name)).matches();
  }

  static boolean isDensity(String name) {
    return DENSITY.matcher(ArrayNames.plain(name)).matches();
  }

  static boolean isVolume(String name) {
    return VOLUME.matcher(ArrayNames.plain(name)).matches();
  }

  static boolean isInitial(String name) {
    return INITIAL.matcher(ArrayNames.plain(name)).matches();
  }
}
