package org.onlydense.rom.measure;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Field;

/**
 * Something that is measured, such as {@code body2.speed}.
 *
 * @param what the rest of the name, such as {@code speed} or {@code pressure.max}
 */
public record Quantity(Owner owner, String what) {
  private static final Pattern NAME =
      Pattern.compile("(?s)(?:(total|fragments)|(body|plane|load|gauge)(-?\\d{1,10}))\\.(.+)");

  /** The kinds of things that have quantities. */
  public enum Kind {
    TOTAL,
    FRAGMENTS,
    BODY,
    /** What has crossed a plane. */
    PLANE,
    /** What has struck a plane, or will. */
    LOAD,
    /** What a material point has been through so far. */
    GAUGE
  }

  /** What a quantity is of. The whole and its fragments have the number 0. */
  public record Owner(Kind kind, long number) {
    public static final Owner TOTAL = new Owner(Kind.TOTAL, 0);
    public static final Owner FRAGMENTS = new Owner(Kind.FRAGMENTS, 0);

    public Quantity its(Aspect aspect) {
      return new Quantity(this, aspect.word);
    }

    @Override
    public String toString() {
      return kind.name().toLowerCase(Locale.ROOT)
          + (kind == Kind.TOTAL || kind == Kind.FRAGMENTS ? "" : number);
    }
  }

  /** The quantities that rules depend on. The first eight are a shot's outcome. */
  public enum Aspect {
    /** 1 if a body has been shot through, and else 0. */
    PERFORATED("perforated"),
    /** Likewise, if it is perforated, has a hole, or has lost spall from its back. */
    FAILED("failed"),
    /**
     * Likewise, if it is perforated or the impact is over. Until then, the others have no value in
     * place of 0.
     */
    SETTLED("settled"),
    /** The speed, relative to a wall, with which other material left its back. */
    RESIDUAL_SPEED("residualSpeed"),
    RESIDUAL_MASS("residualMass"),
    HOLE_DIAMETER("holeDiameter"),
    /** How far the front of a body that is not perforated has sunk. */
    CRATER_DEPTH("craterDepth"),
    SPALL_MASS("spallMass"),
    PARTICLES("particles"),
    MASS("mass"),
    SPEED("speed"),
    TOP_SPEED("velocity.max"),
    MOMENTUM("momentum"),
    KINETIC_ENERGY("kineticEnergy"),
    /** The mass that vanished between two frames on its way across a plane. */
    UNCERTAIN_MASS("uncertainMass"),
    /** Of what is still on its way to a plane. */
    COMING_MASS("comingMass"),
    COMING_MOMENTUM("comingMomentum"),
    COMING_ENERGY("comingEnergy"),
    FRAGMENT_MASS("fragmentMass"),
    FRAGMENT_SPEED("fragmentSpeed"),
    COUNT("count"),
    LARGEST_MASS("largest.mass"),
    LOOSE_MASS("loose.mass");

    public static final List<Aspect> OUTCOMES = List.copyOf(EnumSet.range(PERFORATED, SPALL_MASS));

    private final String word;

    Aspect(String word) {
      this.word = word;
    }

    public String word() {
      return word;
    }
  }

  /** Reads a name, unless it is not that of a quantity. */
  public static Optional<Quantity> parse(String name) {
    Matcher parts = NAME.matcher(name);
    if (!parts.matches()) {
      return Optional.empty();
    }
    boolean numbered = parts.group(1) == null;
    Kind kind = Kind.valueOf(parts.group(numbered ? 2 : 1).toUpperCase(Locale.ROOT));
    return Optional.of(
        new Quantity(
            new Owner(kind, numbered ? Long.parseLong(parts.group(3)) : 0), parts.group(4)));
  }

  /**
   * Reads a name.
   *
   * @throws DataException if it is not that of a quantity
   */
  public static Quantity of(String name) {
    return parse(name)
        .orElseThrow(() -> new DataException("'" + name + "' is no quantity, such as body1.speed"));
  }

  public boolean is(Aspect aspect) {
    return what.equals(aspect.word);
  }

  public boolean isOf(Kind kind) {
    return owner.kind == kind;
  }

  public boolean isOutcome() {
    return isOf(Kind.BODY) && Aspect.OUTCOMES.stream().anyMatch(this::is);
  }

  /** Tells whether it is 1 for a wall that gave way, and else 0. */
  public boolean isYesOrNo() {
    return is(Aspect.PERFORATED) || is(Aspect.FAILED);
  }

  /** Returns what will add to it, if it is a sum over what has crossed a plane. */
  public Optional<Quantity> coming() {
    boolean adds =
        isOf(Kind.PLANE)
            && Stream.of(
                    Aspect.UNCERTAIN_MASS,
                    Aspect.COMING_MASS,
                    Aspect.COMING_MOMENTUM,
                    Aspect.COMING_ENERGY)
                .noneMatch(this::is);
    return adds
        ? Optional.of(
            owner.its(
                is(Aspect.MOMENTUM)
                    ? Aspect.COMING_MOMENTUM
                    : is(Aspect.KINETIC_ENERGY) ? Aspect.COMING_ENERGY : Aspect.COMING_MASS))
        : Optional.empty();
  }

  /** Tells whether it depends on the planes that were given. */
  public boolean needsPlanes() {
    return isOf(Kind.PLANE) || isOf(Kind.LOAD);
  }

  /** Tells whether it depends on the rule for fragments. */
  public boolean needsFragments() {
    return isOf(Kind.FRAGMENTS) || is(Aspect.FRAGMENT_MASS) || is(Aspect.FRAGMENT_SPEED);
  }

  /**
   * Returns the field whose mean, least or greatest value, over particles or over time, it is, if
   * it is one.
   */
  public Optional<String> field() {
    return what.matches("(?s).+\\.(mean|min|max|peak|trough)")
        ? Optional.of(what.substring(0, what.lastIndexOf('.')))
        : Optional.empty();
  }

  /** Tells whether it is the greatest value of a field over all particles. */
  public boolean isPeak() {
    return isOf(Kind.TOTAL) && what.endsWith(".max");
  }

  /** Tells whether it may be negative. A field of vectors is summed up by their lengths. */
  public boolean isSigned(List<Field> fields) {
    return field()
        .map(
            name ->
                fields.stream()
                    .noneMatch(field -> field.components() > 1 && field.name().equals(name)))
        .orElse(what.matches("(?s).*\\.[xyz]"));
  }

  @Override
  public String toString() {
    return owner + "." + what;
  }
}
