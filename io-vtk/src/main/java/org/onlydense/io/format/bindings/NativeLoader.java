package org.onlydense.io.format.bindings;

/** Loads a native library. The JVM gives it to the class loader that defined this class. */
public final class NativeLoader {
  private NativeLoader() {}

  public static void load(String path) {
    System.load(path);
  }
}
