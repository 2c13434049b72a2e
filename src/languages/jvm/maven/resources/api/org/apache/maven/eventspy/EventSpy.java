package org.apache.maven.eventspy;

/** Declares Maven's type for the compiler. It is never loaded. */
public interface EventSpy {
    interface Context {}
}
