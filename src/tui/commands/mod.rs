//! What each command does. The commands' names and keys are in the table, `config::command`.

pub mod batch;
pub mod edit;
pub mod file;
mod help;
pub mod lessons;
pub mod navigate;
mod palette;
pub mod pictures;
pub mod preferences;
mod problems;
mod project;
pub mod start;

use crate::batch::{Facet, OPERATIONS};
use crate::tui::app::App;
use crate::tui::config::Command;
use crate::tui::state::pictures::PictureMode;
use batch::operations::KnownOperation;
use batch::{facets, filter_sort, operations, overview, recipes, replace, review, rule_menu};
use edit::{clipboard, editing, forms, new_record, records, text_tools};
use file::{delivery, opening, saving, versions};
use navigate::movement::Motion;
use navigate::{columns, find, folding, movement};
use problems::{evidence, exceptions, findings, proofread};
use project::{mapping, profiles, vocabularies};

/// Runs a command. The caller has already waited for whatever the command needs.
pub fn run(command: Command, app: &mut App) {
    match command {
        // Editing
        Command::Edit => editing::begin(&mut app.state),
        Command::Pick => forms::pick(app),
        Command::Form => forms::open_form(app),
        Command::Character => text_tools::choose_character(app),
        Command::TitleCase if app.state.doc.viewport.has_selection() => {
            operations::open(app, KnownOperation::TitleCase.operation())
        }
        Command::TitleCase => text_tools::title_case(&mut app.state),
        Command::Clear => editing::clear(&mut app.state),
        Command::Retype => editing::retype(&mut app.state),
        Command::Undo => editing::undo(&mut app.state),
        Command::Redo => editing::redo(&mut app.state),
        Command::Copy => clipboard::copy(&mut app.state),
        Command::Cut => clipboard::cut(&mut app.state),
        Command::Paste => clipboard::paste_own(&mut app.state),

        // While typing in a cell
        Command::Commit => editing::commit_and_advance(&mut app.state),
        Command::Cancel => editing::cancel(&mut app.state),
        Command::Keep => editing::commit(&mut app.state),
        Command::CharacterText => text_tools::choose_character(app),
        Command::TitleCaseText => text_tools::title_case(&mut app.state),
        Command::Complete => editing::complete(&mut app.state),
        Command::DropCompletion => editing::drop_completion(&mut app.state),
        Command::FixText => findings::fix(app),
        Command::Arrows => editing::switch_arrows(&mut app.state),
        Command::LineBreak => editing::line_break(&mut app.state),
        Command::CopyText => clipboard::copy_text(&mut app.state),
        Command::CutText => clipboard::cut_text(&mut app.state),
        Command::PasteText => clipboard::paste_own(&mut app.state),

        // Problems
        Command::Fix => findings::fix(app),
        Command::ChooseFix => findings::choose_fix(app),
        Command::NextProblem => {
            if !new_record::go_to_next_to_do(&mut app.state) {
                findings::next(&mut app.state);
            }
        }
        Command::PreviousProblem => findings::previous(&mut app.state),
        Command::Problems => findings::list(app),
        Command::Proofread => proofread::start(app),
        Command::Evidence => evidence::jump(app),
        Command::Dismiss => exceptions::dismiss(app),
        Command::Exceptions => exceptions::list(app),
        Command::Profile => profiles::choose_profile(app),
        Command::KeepProfile => profiles::keep_profile(app),
        Command::MapColumns => mapping::map_columns(app),

        // Records
        Command::NextItem => new_record::next_item(&mut app.state),
        Command::Starter => new_record::choose_starter(app),
        Command::InsertRecord => records::insert_above(&mut app.state),
        Command::InsertRecordBelow => records::insert_below(&mut app.state),
        Command::DuplicateRecord => records::duplicate(&mut app.state),
        Command::DeleteRecord => records::delete(&mut app.state),

        // Finding
        Command::Find => find::ask(app),
        Command::FindNext => find::next(app),
        Command::FindPrevious => find::previous(app),
        Command::GoTo => find::go_to(app),

        // Looking at a collection
        Command::Filter => filter_sort::choose_filter(app),
        Command::Sort => filter_sort::sort(app, false),
        Command::SortDescending => filter_sort::sort(app, true),
        Command::ThenSort => filter_sort::sort_next(app, false),
        Command::ThenSortDescending => filter_sort::sort_next(app, true),
        Command::ShowAll => {
            app.state.doc.viewport.unfold_all();
            app.state.doc.viewport.set_filter_sort(None)
        }
        Command::Fold => folding::toggle(&mut app.state),
        Command::FoldAll => folding::toggle_all(&mut app.state),
        Command::ApplySort => filter_sort::apply_sort(app),
        Command::ApplyFilter => filter_sort::apply_filter(app),
        Command::Facet => facets::facet(app, Facet::Value),
        Command::FacetShape => facets::facet(app, Facet::Shape),
        Command::FacetLength => facets::facet(app, Facet::Length),
        Command::Facets => facets::switch(app),
        Command::CloseFacets => facets::close_all(app),
        Command::Overview => overview::open(app),

        // Cleaning a collection
        Command::FillDown => operations::fill_down(app),
        Command::Replace => replace::ask(app),
        Command::FixRule => rule_menu::choose_rule(app, "Apply the fixes of", findings::fix_rule),
        Command::ReviewFixes => review::unsafe_fixes(app),
        Command::Cluster => review::choose_clustering(app),
        Command::Reconcile => review::reconcile(app),
        Command::InstallVocabulary => vocabularies::choose(app),
        Command::History => recipes::history(app),
        Command::SaveRecipe => recipes::save(app),
        Command::ApplyRecipe => recipes::apply(app),

        // The screen
        Command::SwitchPane => movement::switch_pane(&mut app.state),
        Command::Zoom => app.state.zoomed = !app.state.zoomed,
        Command::Wider => columns::resize(&mut app.state.doc, 4),
        Command::Narrower => columns::resize(&mut app.state.doc, -4),
        Command::FitWidth => columns::fit(&mut app.state.doc),
        Command::HideColumn => app.state.doc.viewport.hide_selected_columns(),
        Command::ShowColumns => app.state.doc.viewport.show_all_columns(),
        Command::Freeze => columns::freeze(&mut app.state),
        Command::ColumnLeft => columns::shift_column(&mut app.state, -1),
        Command::ColumnRight => columns::shift_column(&mut app.state, 1),
        Command::Theme => preferences::choose_theme(app),
        Command::Keymap => preferences::choose_keys(app),
        Command::Hints => preferences::toggle_hints(&mut app.state),
        Command::Autofill => preferences::toggle_autofill(&mut app.state),
        Command::Mouse => preferences::toggle_mouse(&mut app.state),
        Command::SearchHelp => help::search(app, ""),
        Command::Palette => palette::open(app),
        Command::Help => help::open(app),

        // The item's picture
        Command::Picture => pictures::toggle(&mut app.state, PictureMode::FullScreen),
        Command::PicturePane => pictures::toggle_pane(&mut app.state),
        Command::ZoomIn => pictures::adjust(&mut app.state, |pictures| pictures.view.zoom(1)),
        Command::ZoomOut => pictures::adjust(&mut app.state, |pictures| pictures.view.zoom(-1)),
        Command::PanUp => pictures::pan(&mut app.state, 0.0, -1.0),
        Command::PanDown => pictures::pan(&mut app.state, 0.0, 1.0),
        Command::PanLeft => pictures::pan(&mut app.state, -1.0, 0.0),
        Command::PanRight => pictures::pan(&mut app.state, 1.0, 0.0),
        Command::Rotate => pictures::adjust(&mut app.state, |pictures| pictures.rotate()),
        Command::NextPage => pictures::turn_page(&mut app.state, 1),
        Command::PreviousPage => pictures::turn_page(&mut app.state, -1),
        Command::ContactSheet => pictures::toggle(&mut app.state, PictureMode::ContactSheet),
        Command::Browser => pictures::open_browser(app),

        // Files
        Command::Save => saving::save(app),
        Command::SaveAs => saving::save_as(app),
        Command::Open => opening::choose_file(app),
        Command::New => start::new_sheet(app),
        Command::Export => delivery::export(app),
        Command::Harvested => delivery::harvested(app),
        Command::NextStage => delivery::next_stage(app),
        Command::Worksheet => opening::choose_worksheet(app),
        Command::NextWorksheet => opening::step_worksheet(app, 1),
        Command::PreviousWorksheet => opening::step_worksheet(app, -1),
        Command::FileDetails => opening::details(app),
        Command::EarlierVersions => versions::list(app),
        Command::SaveAndQuit => saving::save_and_quit(app),
        Command::Quit => saving::quit(app),

        // Lessons
        Command::Learn => lessons::choose_course(app),
        Command::Hint => lessons::hint(&mut app.state),
        Command::Mark => lessons::mark(app),
        Command::Lessons => lessons::choose_course(app),

        // Moving
        Command::Up => movement::go(&mut app.state, Motion::Up),
        Command::Down => movement::go(&mut app.state, Motion::Down),
        Command::Left => movement::go(&mut app.state, Motion::Left),
        Command::Right => movement::go(&mut app.state, Motion::Right),
        Command::NextField => movement::tab(&mut app.state),
        Command::PreviousField => movement::go(&mut app.state, Motion::PreviousField),
        Command::PageUp => movement::go(&mut app.state, Motion::PageUp),
        Command::PageDown => movement::go(&mut app.state, Motion::PageDown),
        Command::FirstField => movement::go(&mut app.state, Motion::FirstField),
        Command::LastField => movement::go(&mut app.state, Motion::LastField),
        Command::FirstCell => movement::go(&mut app.state, Motion::FirstCell),
        Command::LastCell => movement::go(&mut app.state, Motion::LastCell),
        Command::JumpUp => movement::go(&mut app.state, Motion::Edge(-1, 0)),
        Command::JumpDown => movement::go(&mut app.state, Motion::Edge(1, 0)),
        Command::JumpLeft => movement::go(&mut app.state, Motion::Edge(0, -1)),
        Command::JumpRight => movement::go(&mut app.state, Motion::Edge(0, 1)),

        // Selecting
        Command::SelectUp => movement::select(&mut app.state, Motion::Up),
        Command::SelectDown => movement::select(&mut app.state, Motion::Down),
        Command::SelectLeft => movement::select(&mut app.state, Motion::Left),
        Command::SelectRight => movement::select(&mut app.state, Motion::Right),
        Command::SelectPageUp => movement::select(&mut app.state, Motion::PageUp),
        Command::SelectPageDown => movement::select(&mut app.state, Motion::PageDown),
        Command::SelectToFirstField => movement::select(&mut app.state, Motion::FirstField),
        Command::SelectToLastField => movement::select(&mut app.state, Motion::LastField),
        Command::SelectToTop => movement::select(&mut app.state, Motion::Edge(-1, 0)),
        Command::SelectToBottom => movement::select(&mut app.state, Motion::Edge(1, 0)),
        Command::SelectToFirstCell => movement::select(&mut app.state, Motion::FirstCell),
        Command::SelectToLastCell => movement::select(&mut app.state, Motion::LastCell),
        Command::SelectColumn => movement::select_column(&mut app.state.doc),
        Command::SelectRecord => movement::select_record(&mut app.state.doc),
        Command::SelectAll => movement::select_all(&mut app.state.doc),
        Command::Deselect => movement::deselect(&mut app.state.doc),

        Command::Operation(n) => operations::open(app, &OPERATIONS[n]),
    }
}
