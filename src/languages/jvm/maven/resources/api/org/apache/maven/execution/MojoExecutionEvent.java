package org.apache.maven.execution;

/** Declares Maven's type for the compiler. It is never loaded. */
public class MojoExecutionEvent {}
