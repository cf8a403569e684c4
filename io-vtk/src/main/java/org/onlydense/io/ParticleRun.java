package org.onlydense.io;

import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.series.Series;
import org.onlydense.io.survey.MatchedRun;

/**
 * A simulation's frames, with the particles in one fixed order: by ascending id where there are
 * ids, else as in the files. Frames are read one at a time, from any number of threads. Arrays that
 * describe the whole run are shared, not copied.
 */
public interface ParticleRun extends AutoCloseable {
  /** How the note on each frame that {@link ReadOptions#skipDamaged} leaves out begins. */
  String DAMAGED = "a damaged frame is left out: ";

  /**
   * Opens a run whose particles can be followed.
   *
   * @param input an index (.pvd, .series), a folder, a glob or one file
   * @throws InputException if the files cannot be read, or the run has {@link #problems}
   */
  static ParticleRun open(String input, ReadOptions options) {
    ParticleRun run = examine(input, options);
    if (!run.problems().isEmpty()) {
      run.close();
      throw run.problems().get(0);
    }
    return run;
  }

  /** Opens a run even if it has {@link #problems}, to describe or convert it. */
  static ParticleRun examine(String input, ReadOptions options) {
    return MatchedRun.open(input, options);
  }

  /**
   * Returns the {@link #files} of an input without opening it. There are none if it would be
   * refused for its names or its index.
   */
  static List<Path> filesOf(String input) {
    return Series.files(input);
  }

  /** Lists the frames of a run that may still be growing. This decodes the last one only. */
  static Written written(String input, ReadOptions options) {
    return Series.written(input, options);
  }

  /** Returns the files and folders that a glob names, sorted, but for hidden ones. */
  static List<Path> matching(Path glob) {
    return Series.matching(glob);
  }

  /** Returns the input as it was given, for messages. */
  String source();

  /** Returns every input file. Reads the list of pieces of each frame that has one. */
  List<Path> files();

  /** Returns the files of the frames that have been read, to check that they stay as they were. */
  InputWatch watch();

  int frames();

  /** Returns the number of particles that are in any frame. */
  int particles();

  /** Returns the strictly increasing times of the frames. */
  double[] times();

  TimeSource timeSource();

  /** Returns false if time is only a frame number. */
  default boolean timeHasUnits() {
    return timeSource() != TimeSource.NUMBER;
  }

  /** Returns the id array, or the two that identify a particle together, joined by a comma. */
  @Nullable String idName();

  /** Returns the arrays of {@link #idName}. */
  List<String> idArrays();

  /** Returns the id array, if that alone tells all particles apart, and the names of components. */
  ArrayLabels labels();

  /** Returns the field that holds the velocity, always with three components. */
  @Nullable String velocityName();

  /**
   * Returns the arrays that the velocity is read from: vectors to add up, two or three scalars, or
   * none.
   */
  List<String> velocityArrays();

  /** Returns the array that carries the motion, where the points are fixed or too coarse for it. */
  @Nullable String displacementName();

  /** Returns the array that flags eroded particles. */
  @Nullable String erosionName();

  /** Returns the masses, if an array or a product of two has passed for them. */
  Optional<Masses> masses();

  /** Returns the name of the {@link #masses}. If they change, it is among the {@link #fields}. */
  default @Nullable String massName() {
    return masses().map(found -> found.start().name()).orElse(null);
  }

  /** Returns false if the velocity is 0 for some particles that move. */
  boolean velocityIsComplete();

  /** Returns why each role is filled as it is, or is not. */
  Map<Role, String> evidence();

  /**
   * Returns the distinct, ascending ids, or null without any. Where each body or process numbers
   * its particles anew, its own number is in bits 40 and up. The first of two id arrays is in bits
   * 32 and up.
   */
  long @Nullable [] ids();

  /** Returns the position of each particle in the first frame that has it, three values each. */
  double[] reference();

  /** Returns a label from 0 up for each particle's body, by the rule of {@link Bodies}. */
  int[] bodies();

  /**
   * Returns, for each label of {@link #bodies}, what the files call it, in words that stay the same
   * from run to run: {@code plate}, {@code material 2}, both, or nothing.
   */
  List<String> bodyNames();

  /**
   * Returns the id arrays and the arrays that were the same in every frame read so far. In a large
   * run, one can turn out to change; it then moves to {@link #fields}, with a note. An array of
   * zeros is a field, and with {@link ReadOptions#checkAll} a constant too.
   */
  List<DataArray> constants();

  /** Returns the other arrays and their numbers of components, without the displacement. */
  Map<String, Integer> fields();

  /** Returns the names of all point arrays of the first frame, as they are stored. */
  List<String> arrayNames();

  /** Returns what the files hold. It is complete once every frame has been checked or read. */
  Inventory inventory();

  /** Returns false for fixed grids and points that never move. */
  boolean moves();

  /** Returns the numbers of points along the three axes, if the particles are a structured grid. */
  int @Nullable [] gridDimensions();

  /** Returns what the user should be told about how the files were understood. */
  List<String> notes();

  /** Gives a listener each of the {@link #notes}, now and whenever reading a frame adds one. */
  void onNote(Consumer<String> listener);

  /** Returns the number of frames that were read and checked on opening. */
  int checkedFrames();

  /** Returns the box whose crossings {@link #read} undoes, so that displacements are continuous. */
  PeriodicBox box();

  /**
   * Returns, for each component of a field, a value that is far larger than the field's variation
   * around it, or else 0. Single precision would lose that variation unless the value is subtracted
   * first. Reads a few frames.
   */
  double[] offset(String field);

  /** Returns why the particles cannot be followed, as far as the probed frames show. */
  List<InputException> problems();

  /**
   * Reads a frame's displacement and the named fields, and decodes nothing else.
   *
   * @throws InputException if many values are NaN or infinite, or the particles cannot be followed
   */
  default ParticleState read(int frame, Collection<String> fields) {
    return read(frame, fields, Map.of());
  }

  /** Reads a frame, and subtracts from some fields an {@link #offset} before rounding them. */
  default ParticleState read(int frame, Collection<String> fields, Map<String, double[]> offsets) {
    return read(frame, fields, offsets, List.of());
  }

  /**
   * Reads a frame into arrays that the caller no longer needs, which spares a large run the cost of
   * new ones.
   *
   * @param spare for the displacement and then each field; one that is missing or of another length
   *     is not used
   */
  ParticleState read(
      int frame, Collection<String> fields, Map<String, double[]> offsets, List<float[]> spare);

  /**
   * Returns a reader of parts of a frame. There is none if its numbers are not plain binary ones,
   * or if the frames read so far show that it may not list all particles in their order, with
   * finite values. It gives the displacement, if the run moves, and then the fields less their
   * offsets.
   */
  Optional<FrameParts> parts(int frame, List<String> fields, Map<String, double[]> offsets);

  /**
   * Reads a frame as it is stored, with the wanted point arrays. Bodies from separate files are
   * joined and numbered in an array {@code body}.
   *
   * @param notes is told of anything in the frame that is left out
   */
  Frame raw(int frame, Predicate<String> wanted, Consumer<String> notes);

  /** Reads a frame as it is stored, with all arrays. */
  default Frame raw(int frame) {
    return raw(frame, name -> true, note -> {});
  }

  /**
   * Returns the elements that are alive in a frame, with particles as their corners. Reads the
   * frame's cells, unless the run has no mesh.
   */
  Connectivity elements(int frame);

  /**
   * Returns the first frame's cells, with their types and with particles as corners, if it is a
   * mesh.
   *
   * @param lost is told if it is one whose cells cannot be read
   */
  Connectivity cells(Consumer<String> lost);

  /** Returns, for each row of {@link #raw}, a number that stays with its particle. */
  long[] keys(int frame);

  @Override
  void close();
}
