package org.onlydense.rom.data;

/** A quantity with {@code components} values at every particle. */
public record Field(String name, int components, Role role) {
  /** What the dynamics may assume about a field. */
  public enum Role {
    /** Position minus reference position. */
    DISPLACEMENT,
    /** The rate of the displacement, whose basis it shares. */
    VELOCITY,
    /** Anything else; it gets a basis of its own. */
    OTHER
  }

  public Field {
    if (components < 1 || (role != Role.OTHER && components != 3)) {
      throw new DataException("field '" + name + "' cannot have " + components + " components");
    }
  }

  public static Field displacement() {
    return new Field("displacement", 3, Role.DISPLACEMENT);
  }

  public static Field velocity(String name) {
    return new Field(name, 3, Role.VELOCITY);
  }

  public static Field of(String name, int components) {
    return new Field(name, components, Role.OTHER);
  }
}
