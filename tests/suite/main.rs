//! Tests of the real binary, linked as one program to keep the build quick.

mod deliver;
mod editor;
mod files;
mod guidance;
mod layers;
mod project;
mod reading;
mod recipes;
mod reconcile;
mod rules;
mod support;
mod vocab;
