package org.onlydense.io.format.bindings;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;

/**
 * VTK's Java bindings, found and loaded at run time: there is no Maven artifact to compile against,
 * and most users need none. {@code VTK_JAR} and {@code VTK_JAVA_LIBRARY_PATH} name an installation
 * other than the system's.
 */
public final class Bindings {
  private static final String ADVICE =
      "install them (Debian and Ubuntu: apt install libvtk9-java), or set VTK_JAR and VTK_JAVA_LIBRARY_PATH";
  private static @Nullable Bindings instance;

  private final Loader loader;
  private final Path libraries;
  private final Set<String> loaded = new HashSet<>();

  /** Has its own copy of {@link NativeLoader}, so that VTK's classes find their native methods. */
  private static final class Loader extends URLClassLoader {
    final Class<?> nativeLoader;

    Loader(Path jar) throws IOException {
      super(new URL[] {jar.toUri().toURL()}, ClassLoader.getPlatformClassLoader());
      try (InputStream in = NativeLoader.class.getResourceAsStream("NativeLoader.class")) {
        byte[] code = Objects.requireNonNull(in).readAllBytes();
        nativeLoader = defineClass(NativeLoader.class.getName(), code, 0, code.length);
      }
    }
  }

  private Bindings(Path jar, Path libraries) throws IOException {
    this.loader = new Loader(jar);
    this.libraries = libraries;
  }

  /** Returns the version of the bindings, or nothing if they are missing or do not load. */
  public static Optional<String> version() {
    try {
      return Optional.of(use("VTK", vtk -> vtk.create("vtkVersion").text("GetVTKVersion")));
    } catch (InputException e) {
      return Optional.empty();
    }
  }

  /** Runs an action alone, as VTK is not thread-safe, and then frees every VTK object. */
  static synchronized <T> T use(Object file, Function<Bindings, T> action) {
    try {
      Bindings bindings = instance == null ? find(file) : instance;
      instance = bindings;
      try {
        return action.apply(bindings);
      } finally {
        bindings.freeObjects();
      }
    } catch (IOException | LinkageError e) {
      throw new InputException(
          file,
          "needs VTK's Java bindings, which do not load (" + e.getMessage() + "); " + ADVICE,
          e);
    }
  }

  private static Bindings find(Object file) throws IOException {
    Optional<Path> jar =
        candidates(
                "VTK_JAR",
                "/usr/share/java/vtk9.jar",
                "/usr/share/java/vtk.jar",
                "/usr/lib64/java/vtk.jar")
            .filter(Files::isRegularFile)
            .findFirst();
    Optional<Path> libraries =
        candidates(
                "VTK_JAVA_LIBRARY_PATH",
                "/usr/lib/x86_64-linux-gnu/java/vtk-Linux-x86_64",
                "/usr/lib/aarch64-linux-gnu/java/vtk-Linux-aarch64",
                "/usr/lib/x86_64-linux-gnu/jni",
                "/usr/lib64/vtk")
            .filter(folder -> Files.exists(library(folder, "CommonCore")))
            .findFirst();
    if (jar.isEmpty() || libraries.isEmpty()) {
      throw new InputException(file, "needs VTK's Java bindings, which were not found; " + ADVICE);
    }
    var bindings = new Bindings(jar.get(), libraries.get());
    Stream.of("CommonCore", "CommonMath", "CommonDataModel", "CommonExecutionModel", "IOCore")
        .forEach(bindings::load);

    return bindings;
  }

  private static Stream<Path> candidates(String variable, String... usual) {
    String given = System.getenv(variable);
    return (given == null || given.isBlank() ? Stream.of(usual) : Stream.of(given)).map(Path::of);
  }

  private static Path library(Path folder, String module) {
    return folder.resolve(System.mapLibraryName("vtk" + module + "Java")).toAbsolutePath();
  }

  void load(String module) {
    if (!loaded.contains(module)) {
      VtkObject.reflect(
          () ->
              loader
                  .nativeLoader
                  .getMethod("load", String.class)
                  .invoke(null, library(libraries, module).toString()));
      loaded.add(module);
    }
  }

  VtkObject create(String className) {
    return new VtkObject(
        VtkObject.reflect(
            () -> loader.loadClass("vtk." + className).getConstructor().newInstance()));
  }

  private void freeObjects() {
    Object manager =
        VtkObject.reflect(
            () -> loader.loadClass("vtk.vtkObjectBase").getField("JAVA_OBJECT_MANAGER").get(null));
    new VtkObject(manager).call("deleteAll");
  }
}
