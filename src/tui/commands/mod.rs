//! What a command is. The table of them feeds the keymap, the palette, the key bar, the help
//! screen and docs/keys.md.

mod table;

use std::sync::LazyLock;

use super::actions::operations;
use super::app::App;
use crate::batch::{VERBS, Verb};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// In the grid or the record. Used while typing, it commits the cell first.
    Sheet,
    /// Only while typing in a cell.
    Typing,
    /// Only in a lesson, where its key comes before any other use.
    Lesson,
}

/// What has to be ready before a command runs. Its key waits until then.
#[derive(Clone, Copy)]
pub struct Needs {
    pub sheet: bool,
    pub findings: bool,
    /// No file is being read or written.
    pub rest: bool,
    pub writing: bool,
    /// It reads or writes the sheet's file, or files beside it.
    pub file: bool,
}

/// A place on the key bar. When the bar is full, the highest ranks give way first.
#[derive(Clone, Copy)]
pub struct Advert {
    pub label: &'static str,
    pub rank: u8,
    pub applies: fn(&App) -> bool,
}

#[derive(Clone, Copy)]
enum Action {
    Call(fn(&mut App)),
    Operate(&'static Verb),
}

pub struct Command {
    pub name: &'static str,
    pub title: &'static str,
    pub keys: &'static [&'static str],
    action: Action,
    pub scope: Scope,
    pub needs: Needs,
    pub advert: Option<Advert>,
}

pub struct Group {
    pub title: &'static str,
    pub commands: &'static [Command],
}

/// The table's groups, and then the batch operations that it does not give a line of their own.
pub fn groups() -> impl Iterator<Item = &'static Group> {
    static OPERATIONS: LazyLock<Group> = LazyLock::new(|| {
        let is_listed = |verb: &Verb| {
            table::GROUPS
                .iter()
                .flat_map(|group| group.commands)
                .any(|command| command.name == verb.name)
        };
        let operation = |verb: &'static Verb| Command {
            action: Action::Operate(verb),
            ..command(verb.name, verb.title, &[], |_| {}).writes()
        };
        let commands: Vec<Command> = VERBS
            .iter()
            .filter(|verb| !is_listed(verb))
            .map(operation)
            .collect();
        Group {
            title: "Batch operations",
            commands: commands.leak(),
        }
    });
    let (before, after) = table::GROUPS.split_at(
        table::GROUPS
            .iter()
            .position(|group| group.title == "Moving")
            .unwrap_or(0),
    );
    before.iter().chain([&*OPERATIONS]).chain(after)
}

pub fn all() -> impl Iterator<Item = &'static Command> {
    groups().flat_map(|group| group.commands)
}

pub fn named(name: &str) -> Option<&'static Command> {
    all().find(|command| command.name == name)
}

const fn command(
    name: &'static str,
    title: &'static str,
    keys: &'static [&'static str],
    run: fn(&mut App),
) -> Command {
    let needs = Needs {
        sheet: true,
        findings: false,
        rest: false,
        writing: false,
        file: false,
    };
    Command {
        name,
        title,
        keys,
        action: Action::Call(run),
        scope: Scope::Sheet,
        needs,
        advert: None,
    }
}

impl Command {
    pub fn run(&self, app: &mut App) {
        match self.action {
            Action::Call(run) => run(app),
            Action::Operate(verb) => operations::open(app, verb),
        }
    }

    const fn typing(mut self) -> Self {
        self.scope = Scope::Typing;
        self
    }

    const fn in_lesson(mut self) -> Self {
        self.scope = Scope::Lesson;
        self
    }

    const fn on_file(mut self) -> Self {
        self.needs.file = true;
        self.at_rest()
    }

    const fn without_sheet(mut self) -> Self {
        self.needs.sheet = false;
        self
    }

    const fn checked(mut self) -> Self {
        self.needs.findings = true;
        self
    }

    const fn at_rest(mut self) -> Self {
        self.needs.rest = true;
        self
    }

    const fn writes(mut self) -> Self {
        self.needs.writing = true;
        self
    }

    const fn bar(self, rank: u8, label: &'static str) -> Self {
        self.bar_if(rank, label, |_| true)
    }

    const fn bar_if(mut self, rank: u8, label: &'static str, applies: fn(&App) -> bool) -> Self {
        self.advert = Some(Advert {
            label,
            rank,
            applies,
        });
        self
    }
}
