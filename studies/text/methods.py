"""What a report says of the methods that several kinds share."""

from studies.text.language import N_

RELIABILITY = N_(
    "The caisson fails if it slides, overturns, exceeds the bearing capacity or slips with its mound, among "
    "the modes chosen; one that floats has failed. β = −Φ⁻¹(Pf). An annual β is for failure within a year, and "
    "a life β within the service life, through which friction, model factors and the fit's error persist. A "
    "design-storm β is for failure given the 50-year storm. Pf comes from importance sampling about FORM's "
    "design points, and is checked by subset simulation. ± is one standard error of the sampling; it does not "
    "include the uncertainty of the formulas. The limit states follow Cho (2024), and the pressures Goda and "
    "Takahashi."
)
SEARCH = N_(
    "The search fits polynomial surrogates of β to subset simulations, finds their optimum, and refines it. "
    "The section is then assessed with fresh samples and corrected until it meets its targets; the β shown is "
    "that last assessment. Tables round a required width and density up."
)
PASSAGE = N_(
    "First passage is the chance that one wave of the 50-year storm slides the caisson further than a "
    "distance. The regression is that of Kim and Suh (2013), for which the allowances of 5 % and 1 % were set. "
    "The direct probability comes from the sliding model itself. The two are different quantities."
)
SLIDING = N_(
    "Sliding distances integrate Shimosako and Takahashi's equation of motion, wave by wave, with the same "
    "storms for every width. The criteria are those listed by Kim and Suh (2013)."
)
RECORD = N_("Times are read as written, with no time zone. Of repeated times the largest value is kept.")
