package org.onlydense.io;

/** A meaning that a name may propose, and that the data must confirm. */
public enum Role {
  TIME,
  ID,
  VELOCITY,
  DISPLACEMENT,
  MASS,
  EROSION,
  BOX
}
