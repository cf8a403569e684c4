package org.onlydense.io.names;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The usual names of arrays, best first and in {@link #plain} form. */
public final class ArrayNames {
  private static final Pattern UNIT = Pattern.compile("[(\\[](?!\\d+[)\\]])[^(\\[]*[)\\]]\\s*$");

  /** VTK's flags for points and cells that are copies of another piece's, or blanked. */
  public static final String GHOSTS = "vtkGhostType";

  /** Arrays that number bodies. */
  public static final List<String> BODY = words("body bodyid bodyids");

  /** Arrays that number materials. */
  public static final List<String> MATERIAL =
      words(
          "material materialid materialids materials matid matids mat mpmaterialid mpmaterial materialtype");

  /** Other labels that tell bodies apart. */
  public static final List<String> KIND =
      words(
          "partid part objectid partobject blockid mk zoneid particleid type typeid typeids types parttype speciestype species phase fluidnumber");

  /** Arrays that identify particles. */
  public static final List<String> ID =
      words(
          "originalid originalparticleid origid globalid globalids globalnodeid particleid particleids idp id ids nodeid nodeids pointid atomid partid mpid gid uid tag identifier pid");

  /** Arrays that number the processes or bodies, where each numbers its particles anew. */
  public static final List<String> ID_QUALIFIER = words("origproc origprocid body");

  public static final List<String> VELOCITY =
      words(
          "velocity velocities vel v u mpvelocity linvelvec linearvelocity linvel particlevelocity velo vit vitesse");
  public static final List<String> DISPLACEMENT =
      words("displacement displacements disp displ mpdisplacement displacementvector deformation");
  public static final List<String> MASS = words("mass masses m mpmass particlemass");

  public static final List<String> ERODED = words("eroded iseroded deleted isdeleted dead removed");
  public static final List<String> ALIVE = words("active isactive alive isalive");

  /** Flags that some codes set for eroded particles and others for living ones. */
  public static final List<String> EROSION = words("erosionstatus erosion erosionflag");

  private ArrayNames() {}

  public static boolean isId(@Nullable String name) {
    return name != null && ID.contains(plain(name));
  }

  /** Returns the unit that a name states, or "". */
  public static String unit(String name) {
    var unit = UNIT.matcher(name);
    return unit.find() ? unit.group().replaceAll("[\\s()\\[\\]]", "") : "";
  }

  public static List<String> words(String text) {
    return List.of(text.split(" ", -1));
  }

  /** Returns a name in lower case, without punctuation or a unit: "Vel.x [m/s]" is "velx". */
  public static String plain(String name) {
    var plain = new StringBuilder();
    UNIT.matcher(name)
        .replaceFirst("")
        .codePoints()
        .filter(Character::isLetterOrDigit)
        .forEach(c -> plain.appendCodePoint(Character.toLowerCase(c)));
    return plain.toString();
  }
}
