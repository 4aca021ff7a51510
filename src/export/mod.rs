//! Writing a sheet out in another form.
